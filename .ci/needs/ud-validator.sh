# shellcheck shell=bash
# The Universal Dependencies validator, for the test that `yojana convert` prints valid CoNLL-U.

if [ ! -x target/udtools/bin/udvalidate ]; then
    python3 -m venv target/udtools
    target/udtools/bin/pip install --quiet 'udtools==0.2.9'
fi
export YOJANA_UD_VALIDATOR="$PWD/target/udtools/bin/udvalidate"
