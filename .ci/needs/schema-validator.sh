# shellcheck shell=bash
# A JSON Schema validator that reads TOML, for the test that every pack fits `yojana schema`.

if [ ! -x target/jsonschema/bin/check-jsonschema ]; then
    python3 -m venv target/jsonschema
    target/jsonschema/bin/pip install --quiet 'check-jsonschema>=0.30,<1'
fi
export YOJANA_SCHEMA_VALIDATOR="$PWD/target/jsonschema/bin/check-jsonschema"
