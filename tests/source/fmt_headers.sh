#!/usr/bin/env bash
# Fails if a file needs what only fmt 10 and earlier offer: fmt::join without fmt/ranges.h, or fmt::format from
# fmt/core.h. A build with a newer fmt can miss that, since the files of a folder are compiled as one unit.
# Usage: fmt_headers.sh SOURCE_DIR
set -euo pipefail
cd "$1"
faulty=$(grep -rl --include='*.?pp' 'fmt::join' src capi tests | xargs grep -L '<fmt/ranges.h>' || true)
faulty+=$(grep -r --include='*.?pp' '<fmt/core.h>' src capi tests || true)
echo "$faulty"
[[ -z $faulty ]]
