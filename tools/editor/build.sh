#!/usr/bin/env bash
# Rebuilds the workbench's rule editor: its bundle, its types and the licences of all that is in it.
set -euo pipefail
cd "$(dirname "$0")"
out=../../src/workbench/page/vendor

npm ci --no-audit --no-fund
npx tsc editor.js --allowJs --checkJs --strict --skipLibCheck --target es2022 --module es2022 --moduleResolution bundler \
    --declaration --emitDeclarationOnly --outDir "$out"
npx esbuild editor.js --bundle --minify --format=esm --target=es2022 --outfile="$out/editor.js" \
    --banner:js='// CodeMirror, bundled by tools/editor/build.sh. Do not edit. Its licences are in licences.txt.'
npm ls --omit=dev --all --parseable | tail -n +2 | LC_ALL=C sort -u | while read -r package; do
    node --print 'const { name, version } = require(process.argv[1]); `==== ${name} ${version} ====\n`' "$package/package.json"
    cat "$package"/LICENSE*
    echo
done >"$out/licences.txt"
