#!/usr/bin/env bash
# Fails if the folders of src include one another in a circle, or the back end knows geometry.
# Usage: layers.sh SOURCE_DIR
set -euo pipefail
cd "$1/src"
uses=$(grep -r '^#include "[a-z]*/' . | sed -E 's|^\./([a-z]+)/[^"]*"([a-z]+)/.*|\1 \2|' | sort -u)
tsort <<<"$uses"
[[ $(sed -n 's/^backend //p' <<<"$uses" | xargs) == 'backend error symbolic' ]]
