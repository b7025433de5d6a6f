# shellcheck shell=bash
# link-parser, for the test that `yojana project` reads what the real program prints.

if ! command -v link-parser >/dev/null; then
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update --quiet
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends \
        link-grammar link-grammar-dictionaries-en
fi
export YOJANA_LINK_PARSER=link-parser
