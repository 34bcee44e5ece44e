#!/usr/bin/env bash
# Installs a build, moves the prefix, and runs the examples from it on 1, 2 and 3 ranks.
# Usage: installed.sh SOURCE_DIR BUILD_DIR. FC is the Fortran compiler, or empty. CFLAGS and FFLAGS must hold the
# build's sanitizers, if it has any.
set -euo pipefail
source_dir=$1
# shellcheck source=tests/mpi/launch.sh
source "$(dirname "$0")/launch.sh"

cmake --install "$2" --prefix "$work/first" >/dev/null
mv first prefix
cp -r "$source_dir/examples/mpi" examples
library=$(find "$work/prefix" -name libcontact_mpi.so)
libdir=$(dirname "$library")
export PKG_CONFIG_PATH=$libdir/pkgconfig

echo "The library exports the functions of contact_mpi.h, each with a version, and nothing else"
readelf -d "$library" | grep -F 'soname: [libcontact_mpi.so.0]'
grep -oP '^CONTACT_API .*?\Kcontact_\w+(?=\()' prefix/include/contact/contact_mpi.h | sort >functions
nm -D --defined-only "$library" | grep -v ' A CONTACT_MPI_[0-9]*$' | sed -E 's/.* T (\w+)@@CONTACT_MPI_[0-9]+$/\1/' |
  sort | diff functions -

echo "The core needs no MPI"
if { readelf -d "$libdir/libcontact.so" | grep NEEDED; pkg-config --libs-only-l contact; } | grep -i mpi; then exit 1; fi
mkdir plain
cat >plain/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(plain LANGUAGES C)
find_package(contact REQUIRED OPTIONAL_COMPONENTS mpi)
find_package(contact QUIET COMPONENTS mpi)
if(contact_FOUND OR TARGET contact::mpi OR NOT TARGET contact::contact)
  message(FATAL_ERROR "without MPI there must be the core alone")
endif()
END
cmake -S plain -B plain/build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON >/dev/null

echo "The examples give the same numbers on 1, 2 and 3 ranks, built by CMake or with pkg-config"
cmake -S examples -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build build >/dev/null
on_ranks 1 build/sweep | tee expected
[[ $(grep -cE '^omega = [01]\.[0-9]{3}, x\(50\) = [ -]0\.[0-9]{18}$' expected) == 10 ]]

# The arguments are the package, the command line of the compiler, and the source.
compare() {
  local command
  read -ra command <<<"$2 $3 $(pkg-config --cflags --libs "$1")"
  "${command[@]}" -o program
  for ranks in 2 3; do on_ranks "$ranks" ./program | diff expected -; done
}
compare contact-mpi "${CC:-cc} ${CFLAGS:-} -std=c99 -pedantic -Wall -Wextra -Werror" examples/sweep.c
if [[ -n ${FC:-} ]]; then
  on_ranks 1 build/sweep_fortran | diff expected -
  compare contact-mpi-fortran "$FC ${FFLAGS:-}" examples/sweep.f90

  echo "So does the installed source of the modules"
  sources="$(pkg-config --variable=fortran_source contact) $(pkg-config --variable=fortran_source contact-mpi)"
  # Of this package only the flags of MPI are needed: the compiler finds the modules that it has just made first.
  compare contact-mpi-fortran "$FC ${FFLAGS:-}" "$sources examples/sweep.f90"
fi
