#!/usr/bin/env bash
# The library keeps the interface of the baseline, and the comparison notices a break. Usage: abi.sh SOURCE_DIR LIBRARY
set -euo pipefail
"$1/scripts/abi" "$2"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
other=$work/other.abi
for change in "s/contact_integrator_step/contact_integrator_gone/g" \
  "/<function-decl name='contact_integrator_step'/,/<\/function-decl>/{/name='steps'/d}" \
  "s/<type-decl name='double' size-in-bits='64'/<type-decl name='float' size-in-bits='32'/"; do
  sed "$change" "$1/capi/baseline.abi" >"$other"
  status=0
  "$1/scripts/abi" "$2" "$other" >/dev/null || status=$?
  # abidiff adds 4 to its status for a change, and 1 or 2 if it could not compare.
  ((status % 8 == 4)) || { echo "not noticed: $change" && exit 1; }
done

# The same library, with a header in which a status has another value.
mkdir "$work/capi"
cp -r "$1"/{include,scripts} "$work"
cp "$1"/capi/baseline.* "$work/capi"
sed -i 's/CONTACT_STOPPED = 20/CONTACT_STOPPED = 99/' "$work/include/contact/contact.h"
if report=$("$work/scripts/abi" "$2" 2>&1); then exit 1; fi
grep -Fx 'CONTACT_STOPPED = 20' <<<"$report"
