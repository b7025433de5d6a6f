# shellcheck shell=bash
# The word aligner eflomal, for the test that follows the tutorial from two parallel files to a treebank.

if [ ! -x target/eflomal/bin/eflomal-align ]; then
    python3 -m venv target/eflomal
    target/eflomal/bin/pip install --quiet 'eflomal==2.0.0'
fi
export YOJANA_EFLOMAL="$PWD/target/eflomal/bin/eflomal-align"
