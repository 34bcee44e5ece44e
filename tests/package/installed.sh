#!/usr/bin/env bash
# Installs a build, moves the prefix, and uses it from outside the checkout in every language that the build has.
# Usage: installed.sh SOURCE_DIR BUILD_DIR. FC and JULIA are the Fortran compiler and Julia, or empty. CFLAGS, CXXFLAGS
# and FFLAGS must hold the build's sanitizers, if it has any.
set -euo pipefail
source_dir=$1
build_dir=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cmake --install "$build_dir" --prefix "$work/first" >/dev/null
mv first prefix
cp -r "$source_dir/examples" .
library=$(find "$work/prefix" -name libcontact.so)
libdir=$(dirname "$library")
export PKG_CONFIG_PATH=$libdir/pkgconfig

echo "The SONAME is libcontact.so.0"
readelf -d "$library" | grep -F 'soname: [libcontact.so.0]'

echo "The library exports the functions of contact.h, each with a version, and nothing else"
diff <(nm -D --defined-only "$library" | grep -v ' A CONTACT_[0-9]*$' | sed -E 's/.* T (\w+)@@CONTACT_[0-9]+$/\1/' | sort) \
  <(grep -oP '^CONTACT_API .*?\Kcontact_\w+(?=\()' prefix/include/contact/contact.h | sort)

echo "No installed text names the checkout, the build, or a header that C does not need"
if grep -rIlE -e "$source_dir|$build_dir|$work/first" -e 'Eigen3|fmt::|<llvm' prefix; then exit 1; fi

# Builds through pkg-config, and runs. The arguments are the package, and the command line of the compiler.
run_with() {
  local flags
  read -ra flags <<<"$(pkg-config --cflags --libs "$1")"
  "${@:2}" "${flags[@]}" -lm -o program
  ./program
}
read -ra c <<<"${CC:-cc} ${CFLAGS:-} -std=c99 -pedantic -Wall -Wextra -Werror"
read -ra cxx <<<"${CXX:-c++} ${CXXFLAGS:-} -std=c++17"
read -ra fortran <<<"${FC:-} ${FFLAGS:-}"

echo "contact_abi_version gives the newest version that a function has"
printf '#include <contact/contact.h>\n#include <stdio.h>\nint main(void) { printf("%%d\\n", contact_abi_version()); }\n' >version.c
run_with contact "${c[@]}" version.c | diff <(nm -D "$library" | sed -n 's/.* A CONTACT_//p' | sort -n | tail -1) -

# A project with no C++ compiler at all.
CXX=/nonexistent cmake -S examples -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build build >/dev/null

for example in oscillator resonance force_routine; do
  echo "$example gives the same numbers everywhere"
  run_with contact "${c[@]}" "examples/$example.c" | tee expected
  "build/$example" | diff expected -
  if [[ -n ${FC:-} ]]; then
    run_with contact-fortran "${fortran[@]}" "examples/$example.f90" | diff expected -
    "build/${example}_fortran" | diff expected -
  fi
  if [[ -n ${JULIA:-} ]]; then
    JULIA_DEPOT_PATH=$work/depot: "$JULIA" --startup-file=no --project=prefix/share/contact/julia "examples/$example.jl" |
      diff expected -
  fi
  cat expected >>all
done
grep -Fx 'x(20) =  0.036025405' all
grep -Fx 'x(10) = -0.186371110' all
build/fit_damping | grep -Fx 'gamma = 0.250, p(0) = 0.400'
if [[ -n ${JULIA:-} ]]; then
  JULIA_DEPOT_PATH=$work/depot: "$JULIA" --startup-file=no --project=prefix/share/contact/julia examples/fit_friction.jl |
    grep -Fx "gamma = 0.25, a'(0) = 0.40"
  grep -q '<polyline' fit_friction.svg
fi

echo "So do C++, and the installed source of the Fortran module"
run_with contact "${cxx[@]}" examples/oscillator.cpp | grep -Fxf all
if [[ -n ${FC:-} ]]; then
  cp "$(pkg-config --variable=fortran_source contact)" alone.f90
  run_with contact "${fortran[@]}" alone.f90 examples/oscillator.f90 | grep -Fxf all
fi
if [[ -n ${FC:-} ]] && command -v fpm >/dev/null; then
  echo "So does a project of fpm"
  mkdir -p project/app
  cp -r prefix/share/contact/fortran project/contact
  cp examples/oscillator.f90 project/app/main.f90
  printf 'name = "project"\n[dependencies]\ncontact = { path = "contact" }\n' >project/fpm.toml
  (cd project && LIBRARY_PATH=$libdir LD_LIBRARY_PATH=$libdir fpm run --compiler "$FC" --flag "${FFLAGS:-}") | grep -Fxf all
fi
