#!/usr/bin/env bash
# Configures the project against stand-ins for the LLVM of other systems, and checks what it finds and what it says.
# Usage: configure.sh SOURCE_DIR
set -euo pipefail
source=$1
cmake=$(command -v cmake)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p bin include/llvm-c
touch include/llvm-c/LLJIT.h libLLVM.so

# Usage: stand_in NAME VERSION HEADERS
stand_in() {
  cat >"bin/$1" <<EOF
#!/bin/sh
case \$1 in --version) echo $2 ;; --includedir) echo $3 ;; *) echo $work/libLLVM.so ;; esac
EOF
  chmod +x "bin/$1"
}

# Usage: expect TEXT PHRASE ...
expect() {
  local phrase
  for phrase in "${@:2}"; do
    [[ $(tr -s ' \n' ' ' <<<"$1") == *"$phrase"* ]] || { printf '"%s" is missing from:\n%s\n' "$phrase" "$1" && exit 1; }
  done
}

# The default LLVM is too old and the newest has no headers, so the newest of the others must be found.
cat >find.cmake <<EOF
cmake_minimum_required(VERSION 3.21)
set(CMAKE_MODULE_PATH "$source/cmake")
find_package(SharedLLVM)
EOF
stand_in llvm-config 13.0.1 "$work/include"
stand_in llvm-config-30 30.1.0 "$work/nowhere"
for major in {14..23}; do
  stand_in "llvm-config-$major" "$major.1.0" "$work/include"
  expect "$(PATH=$work/bin "$cmake" -P find.cmake)" "found version \"$major.1.0\""
done

configure() {
  cmake -S "$source" -B build -G Ninja -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DCONTACT_WITH_{FORTRAN,MPI,CLI}=OFF "$@" 2>&1
}

# As on Arch, the compiler searches LLVM's folder of headers by itself.
export CPLUS_INCLUDE_PATH=$work/include
expect "$(configure -DLLVM_CONFIG="$work/bin/llvm-config-23" -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON)" \
  'machine code: LLVM 23.1.0' 'CMake Warning' 'only one core' libomp-dev
if grep -F "$work/include" build/compile_commands.json; then exit 1; fi

expect "$(configure -DLLVM_CONFIG="$work/bin/llvm-config" -DCONTACT_WITH_OPENMP=OFF -DCONTACT_HAVE_LIBMVEC=NO)" \
  'slower than it could be. machine code: none' llvm-dev 'vector functions: none'
expect "$(configure -DCONTACT_WITH_LLVM=ON)" 'CMake Error' llvm-dev

printf '#!/bin/sh\necho glibc 2.28\n' >bin/getconf
chmod +x bin/getconf
expect "$(PATH=$work/bin:$PATH configure -DCONTACT_WITH_LLVM=OFF -DCONTACT_HAVE_LIBMVEC=YES)" \
  '-- libcontact: machine code: none' 'from glibc 2.28'
