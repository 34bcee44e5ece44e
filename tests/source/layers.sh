#!/usr/bin/env bash
# Fails if the folders of src, or their sub-folders, include one another in a circle, or if the back end knows geometry.
# Usage: layers.sh SOURCE_DIR
set -euo pipefail
cd "$1/src"
# Each line names a folder, and then a folder whose header it includes.
uses=$(grep -rE '^#include "[a-z_/]+/' . | sed -E 's|^\./([a-z_/]+)/[^/"]*"([a-z_/]+)/.*|\1 \2|' | sort -u)
top_uses=$(sed -E 's|/[^ ]*||g' <<<"$uses" | sort -u)
tsort <<<"$uses"
tsort <<<"$top_uses"
[[ $(sed -n 's/^backend //p' <<<"$top_uses" | xargs) == 'backend error symbolic' ]]
