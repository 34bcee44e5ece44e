#!/usr/bin/env bash
# Gives an argument a wrong type in one place after another, and sees that a test fails each time: in the generated part
# of a binding, in a hand-written call, in a callback, and by a change of the header that the binding has not followed.
# Usage: notices_types.sh SOURCE_DIR fortran COMPILER, or notices_types.sh SOURCE_DIR julia JULIA
set -euo pipefail
# shellcheck source=tests/bindings/copy.sh
source "$(dirname "$0")/copy.sh"
language=$2
program=$3

# Fortran's compiler checks every call. Julia checks a call when it runs, so this runs those that are spoilt below.
try_binding() {
  if [[ $language == fortran ]]; then
    (cd capi/fortran && "$program" -fsyntax-only contact.f90)
  else
    "$program" --startup-file=no --compile=min -O0 -e '
      include("capi/julia/src/Contact.jl")
      using .Contact
      run = set_state!(Integrator("p"; backend = :interpreter), [0, 0, 1])
      set_progress!((t, fraction) -> nothing, run; every = 1)
      step!(run, 0.5, 4)
      conformal(run)
      times(Ensemble(run, zeros(3, 2)))'
  fi
}

# The arguments are a file of the binding, the edit, and what the compiler or Julia must then complain of.
is_noticed() {
  edit "$1" "$2"
  fails_with "$3" try_binding
  restore
}

try_binding
if [[ $language == fortran ]]; then
  edit capi/fortran/raw.f90 's/integer(c_int64_t), value :: steps/integer(c_int32_t), value :: steps/'
  fails_with 'raw.f90 is out of date' scripts/generate --check
  restore
  is_noticed capi/fortran/map.f90 's/c_map_create(int(n, c_int64_t)/c_map_create(n/' 'c_map_create'
  is_noticed capi/fortran/callbacks.f90 's/integer(c_int64_t), value :: length/integer, value :: length/' 'call_function'
  is_noticed capi/fortran/callbacks.f90 's/real(c_double), value :: t, fraction/real(c_double) :: t, fraction/' 'call_progress'
  complaint='c_integrator_get_conformal'
else
  edit capi/julia/src/raw.jl 's/(Ptr{Cvoid}, Float64, Int64)/(Ptr{Cvoid}, Float64, Int32)/'
  fails_with 'raw.jl is out of date' scripts/generate --check
  restore
  is_noticed capi/julia/src/ensemble.jl 's/values = Vector{Float64}/values = Vector{Float32}/' 'MethodError.*contact_ensemble_get_times'
  is_noticed capi/julia/src/integrator.jl 's/contact_integrator_step(/contact_ensemble_step(/' 'MethodError.*contact_ensemble_step'
  is_noticed capi/julia/src/progress.jl 's/fraction::Float64/fraction::Float32/' 'MethodError.*call_progress'
  complaint='MethodError.*contact_integrator_get_conformal'
fi

edit include/contact/contact.h 's/int32_t\* sign/int64_t* sign/'
fails_with 'is out of date' scripts/generate --check
scripts/generate
fails_with "$complaint" try_binding
