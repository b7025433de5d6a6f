# shellcheck shell=bash
# link-parser, for the test that `yojana project` reads what the real program prints.

command -v link-parser >/dev/null || install_packages link-grammar link-grammar-dictionaries-en
export YOJANA_LINK_PARSER=link-parser
