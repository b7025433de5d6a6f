# shellcheck shell=bash
# ruff and mypy, for the Python package and the scripts under tools/.

if [ ! -x target/linters/bin/mypy ]; then
    python3 -m venv target/linters
    target/linters/bin/pip install --quiet ruff mypy
fi
