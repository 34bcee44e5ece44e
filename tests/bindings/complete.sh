#!/usr/bin/env bash
# Fails if a function or a status of contact.h is missing from a binding. Usage: complete.sh SOURCE_DIR [HEADER]
set -euo pipefail
cd "$1"
header=${2:-include/contact/contact.h}
fortran=$(sed 's/^ *!.*//' capi/fortran/contact.f90)
wrappers=$(sed -n '/^module contact$/,$p' <<<"$fortran")
julia=$(sed 's/^ *#.*//' capi/julia/src/*.jl)
cpp=$(sed 's|//.*||' include/contact/contact.hpp)

missing=0
require() {
  grep -qE -- "$3" <<<"$2" && return
  echo "$1 is missing from $4"
  missing=1
}

mapfile -t functions < <(grep -oP '^CONTACT_API .*?\Kcontact_\w+(?=\()' "$header")
((${#functions[@]} == $(grep -c '^CONTACT_API' "$header")))
for name in "${functions[@]}"; do
  require "$name" "$fortran" "name=\"$name\"" "the Fortran interfaces"
  require "$name" "$wrappers" "\\bc_${name#contact_}\\(" "the Fortran module"
  require "$name" "$julia" "ccall\\(\\(:$name," "the Julia package"
  require "$name" "$cpp" "\\b$name\\b" contact.hpp
done

while read -r name _ value; do
  require "$name" "$fortran" ":: ${name,,} = $value\$" "the Fortran module"
  require "$name" "$julia" "^const ${name#CONTACT_} = Int32\\($value\\)" "the Julia package"
done < <(grep -oP '\bCONTACT_\w+ = \d+' "$header")
exit "$missing"
