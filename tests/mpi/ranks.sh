#!/usr/bin/env bash
# Runs a test on three ranks. With --crash, kills its save, and recovers on two. Usage: ranks.sh PROGRAM [--crash]
set -euo pipefail
# shellcheck source=tests/mpi/launch.sh
source "$(dirname "$0")/launch.sh"

if [[ ${2:-} == --crash ]]; then
  status=0
  on_ranks 3 "$1" crash || status=$?
  ((status == 128 + 9))
  on_ranks 2 "$1" recover
else
  on_ranks 3 "$1"
fi
