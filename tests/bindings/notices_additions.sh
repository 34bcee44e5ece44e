#!/usr/bin/env bash
# Shows that complete.sh fails for a header with a new function and new statuses. Usage: notices_additions.sh SOURCE_DIR
set -euo pipefail
header=$(mktemp)
trap 'rm -f "$header"' EXIT
{
  cat "$1/include/contact/contact.h"
  echo 'CONTACT_API contact_status contact_integrator_step_twice(contact_integrator* integrator);'
  echo 'CONTACT_ERROR_NEW = 998'
  echo 'CONTACT_PAUSED = 999'
} >"$header"

if report=$("$1/tests/bindings/complete.sh" "$1" "$header"); then exit 1; fi
[[ $(grep -c contact_integrator_step_twice <<<"$report") == 4 && $(grep -c CONTACT_ERROR_NEW <<<"$report") == 2 ]]
[[ $(grep -c CONTACT_PAUSED <<<"$report") == 2 ]]
