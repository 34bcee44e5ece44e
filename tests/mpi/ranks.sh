#!/usr/bin/env bash
# Runs a test on three ranks. With --crash, kills its save, and recovers on two. Usage: ranks.sh PROGRAM [--crash]
set -euo pipefail
# shellcheck source=tests/mpi/launch.sh
source "$(dirname "$0")/launch.sh"

if [[ ${2:-} == --crash ]]; then
  status=0
  on_ranks 3 "$1" crash || status=$?
  ((status % 128 == 9)) # Open MPI adds 128 to the number of the signal, and MPICH does not
  # Recovering saves again, and the new files must have the permissions of the old.
  chmod 710 crashed
  chmod 640 crashed/contact-mpi.index
  on_ranks 2 "$1" recover
  [[ $(stat --format=%a crashed/save-* crashed/save-*/* crashed/contact-mpi.index | sort -u | xargs) == '640 710' ]]
else
  on_ranks 3 "$1"
fi
