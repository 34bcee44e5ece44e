#!/usr/bin/env bash
# Installs a build, moves the prefix, and uses it as a C programmer would.
# Usage: installed.sh SOURCE_DIR BUILD_DIR. CFLAGS must hold the build's sanitizers, if it has any.
set -euo pipefail
source_dir=$1
build_dir=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cmake --install "$build_dir" --prefix "$work/first" >/dev/null
mv first prefix
library=$(find "$work/prefix" -name libcontact.so)
libdir=$(dirname "$library")

echo "The SONAME is libcontact.so.0"
readelf -d "$library" | grep -F 'soname: [libcontact.so.0]'

echo "The library exports the functions of contact.h, and nothing else"
diff <(nm -D --defined-only "$library" | cut -d ' ' -f 3 | sort) \
  <(grep -oP '^CONTACT_API .*?\Kcontact_\w+(?=\()' prefix/include/contact/contact.h | sort)

echo "The example of the README builds through pkg-config"
# shellcheck disable=SC2016 # the backticks are Markdown's
sed -n '/^```c$/,/^```$/{/^```/!p}' "$source_dir/README.md" >oscillator.c
diff oscillator.c "$source_dir/examples/oscillator.c"
read -ra flags <<<"${CFLAGS:-} $(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs contact)"
cc -std=c99 -pedantic -Wall -Wextra -Werror oscillator.c "${flags[@]}" -o oscillator
LD_LIBRARY_PATH=$libdir ./oscillator | grep -Fx 'x(20) = 0.036025405'

echo "It builds through find_package too"
cmake -S "$source_dir/examples" -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build build --target oscillator >/dev/null
build/oscillator | grep -Fx 'x(20) = 0.036025405'
