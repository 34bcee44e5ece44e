#!/usr/bin/env bash
# Fails if the hand-written part of a binding leaves out a function of a header, or declares one by itself, where
# scripts/generate could not keep its types right. Usage: complete.sh SOURCE_DIR
set -euo pipefail
cd "$1"

# The code in the files of a folder with this ending, without the generated file and the comments, which start so.
# Further arguments are conditions for find.
code_in() {
  find "$1" -name "*.$2" ! -name "raw.$2" "${@:4}" -exec sed "s/^ *$3.*//" {} +
}
fortran=$(code_in capi/fortran f90 '!')
fortran_mpi=$(code_in capi/mpi f90 '!')
julia=$(code_in capi/julia/src jl '#' ! -name calls.jl)
python=$(find capi/python/src -name '*.py' ! -name _raw.py -exec sed 's/^ *#.*//' {} +)
cpp=$(sed 's|//.*||' include/contact/contact.hpp)

status=0
require() {
  grep -qE -- "$3" <<<"$2" && return
  echo "$1 is missing from $4"
  status=1
}

functions=$(grep -oE '\bcontact_\w+' capi/exports.map)
for name in $functions; do
  require "$name" "$fortran" "\\bc_${name#contact_}\\(" "the Fortran module"
  require "$name" "$julia" "\\b$name\\(" "the Julia package"
  require "$name" "$cpp" "\\b$name\\b" contact.hpp
  # One class wraps what integrators and ensembles share, and names each of those functions by its last words alone.
  shared=${name#contact_integrator_}
  require "$name" "$python" "\\.$name\\b|\"${shared#contact_ensemble_}\"" "the Python package"
done
functions=$(grep -oP 'name="\Kcontact_\w+' capi/mpi/raw.f90)
for name in $functions; do
  require "$name" "$fortran_mpi" "\\bc_${name#contact_}\\(" "the Fortran module contact_mpi"
done

if grep -E 'name *= *.contact_' <<<"$fortran$fortran_mpi" || grep -E 'ccall\(|@ccall|@libcall|@cfunction' <<<"$julia"; then
  echo "That is declared by hand. Use what raw.f90 or raw.jl has."
  status=1
fi
exit "$status"
