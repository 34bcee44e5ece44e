#!/usr/bin/env bash
# Adds a function and a status to contact.h. The tests must fail until all is generated again and the function is bound.
# Usage: notices_additions.sh SOURCE_DIR
set -euo pipefail
# shellcheck source=tests/bindings/copy.sh
source "$(dirname "$0")/copy.sh"
complete=("$source_dir/tests/bindings/complete.sh" .)

last=$(grep -oP 'kAbiVersion = \K\d+' capi/abi_version.hpp)
next=$((last + 1))
declare_function "Since ABI $next." 'contact_status contact_map_invert(contact_map* map)'
edit include/contact/contact.h '/CONTACT_OK = 0,/a CONTACT_PAUSED = 999,'
for file in fortran/raw.f90 julia/src/raw.jl python/src/contact/_raw.py exports.map abi_version.hpp; do
  fails_with "^capi/$file is out of date" scripts/generate --check
done

scripts/generate
scripts/generate --check
grep -F ':: contact_paused = 999' capi/fortran/raw.f90
grep -Fx 'const PAUSED = Int32(999)' capi/julia/src/raw.jl
grep -Fx '    PAUSED = 999' capi/python/src/contact/_raw.py
grep -Fx "const ABI_VERSION = $next" capi/julia/src/raw.jl
grep -Fx "inline constexpr int kAbiVersion = $next;" capi/abi_version.hpp

echo "The old nodes stay as they were, and the linker puts the function into a new one"
head -n -4 capi/exports.map | diff "$source_dir/capi/exports.map" -
grep -oE '\bcontact_\w+' capi/exports.map | sed 's/.*/void &(void) {}/' >library.c
cc -shared -fPIC library.c -Wl,--version-script=capi/exports.map -o library.so
nm -D library.so | grep -F "contact_map_invert@@CONTACT_$next"

for binding in "the Fortran module" "the Julia package" "the Python package" contact.hpp; do
  fails_with "^contact_map_invert is missing from $binding" "${complete[@]}"
done

echo "A binding may not declare a function by itself"
restore
edit capi/julia/src/map.jl 's/contact_map_free(map)/ccall((:contact_map_free, libcontact), Cvoid, (Int,), map)/'
fails_with "declared by hand" "${complete[@]}"
restore
edit capi/fortran/text.f90 's/name="strlen"/name="contact_last_error"/'
fails_with "declared by hand" "${complete[@]}"
