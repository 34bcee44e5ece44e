#!/usr/bin/env bash
# scripts/generate refuses a header that it cannot bind, or that would change a recorded version of the interface.
# Usage: refuses_headers.sh SOURCE_DIR
set -euo pipefail
# shellcheck source=tests/bindings/copy.sh
source "$(dirname "$0")/copy.sh"

# The present copy must be refused with this message, and nothing may be written.
is_refused() {
  fails_with "$1" scripts/generate
  diff -r "$source_dir/capi" capi
  restore
}

declare_function 'It has no version.' 'void contact_new(void)'
is_refused 'contact_new is new, so its comment needs "Since ABI N'
declare_function 'Since ABI 99.' 'void contact_new(void)'
is_refused 'has ABI 99, but no function of ABI'
edit include/contact/contact.h '/^CONTACT_API void contact_map_free/i /* Since ABI 2. */'
is_refused 'contact_map_free is recorded in ABI 1, and cannot move'

for argument in 'float h' 'int n' 'char letter' 'double** rows' 'contact_map map' 'double z[3]'; do
  declare_function '' "void contact_new($argument)"
  is_refused 'contact.h:[0-9]+.* cannot be bound'
done
declare_function '' 'void contact_new(double)'
is_refused 'name each argument of contact_new'
declare_function '' 'double* contact_new(void)'
is_refused 'contact_new must return a number'
declare_function '' 'void contact_new(double h'
is_refused 'contact.h:[0-9]+'
edit include/contact/contact.h '/CONTACT_OK = 0,/a CONTACT_PAUSED,'
is_refused 'write the value of CONTACT_PAUSED'
