#!/usr/bin/env bash
# Installs the Debian package of a build on this machine, runs the main job from it, and removes it. It needs root.
# Usage: deb.sh SOURCE_DIR BUILD_DIR
set -euo pipefail
source_dir=$(realpath "$1")
build_dir=$(realpath "$2")
if dpkg-query -s libcontact &>/dev/null; then
  echo "libcontact is installed already, and this test would remove it" >&2
  exit 1
fi
work=$(mktemp -d)
trap 'dpkg --purge libcontact >/dev/null; rm -rf "$work"' EXIT
cd "$work"

cpack --config "$build_dir/CPackConfig.cmake" -B . >/dev/null
dpkg --install libcontact_*.deb >/dev/null
dpkg-query -W -f '${Depends}\n' libcontact | grep -F libfmt | grep -F libllvm
ldconfig -p | grep -F libcontact.so.0
contact explain 'p^2/2 + x^4' | grep -F kick

read -ra flags <<<"$(pkg-config --cflags --libs contact)"
cc -std=c99 -O2 "$source_dir/examples/double_well.c" "${flags[@]}" -lm -o double_well
./double_well
read -ra flags <<<"$(pkg-config --cflags --libs contact-fortran)"
gfortran "$source_dir/examples/oscillator.f90" "${flags[@]}" -o oscillator
./oscillator | grep -F 0.036025405
