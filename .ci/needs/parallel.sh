# shellcheck shell=bash
# GNU parallel, for the test that a run split across workers gives the same bytes.

command -v parallel >/dev/null || install_packages parallel
export YOJANA_PARALLEL=parallel
