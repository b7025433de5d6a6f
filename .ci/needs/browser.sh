# shellcheck shell=bash
# Chromium, Devanagari fonts and Node, for the checks of the workbench's page.

missing=()
command -v chromium >/dev/null || missing+=(chromium fonts-noto-core)
command -v npm >/dev/null || missing+=(nodejs npm)
install_packages "${missing[@]}"
npm ci --prefix tests/browser --no-audit --no-fund
