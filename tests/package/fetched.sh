#!/usr/bin/env bash
# Runs the main job from a project that takes libcontact through FetchContent. Usage: fetched.sh SOURCE_DIR
set -euo pipefail
source_dir=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A repository of the files as they are now, committed or not.
git init -q -b main origin
cp -r "$source_dir"/{CMakeLists.txt,capi,cmake,examples,include,pkgconfig,src} origin
git -C origin add .
git -C origin -c user.name=test -c user.email=test@example.invalid commit -q -m "The sources"

cp -r "$source_dir/tests/package/consumer" .
configure() {
  cmake -S consumer -B "$1" -G Ninja -DCONTACT_URL="file://$work/origin" -DCONTACT_TAG=main \
    -DFETCHCONTENT_BASE_DIR="$work/fetched" -DCMAKE_CXX_FLAGS="-O3 -DNDEBUG" >/dev/null
}
# Once the sources are there, the build lies within them as a preset's does, so that ccache can reuse its objects.
configure first
export CCACHE_BASEDIR=$work/fetched/contact-src
build=$CCACHE_BASEDIR/build/consumer
configure "$build"
cmake --build "$build" >/dev/null
"$build/double_well"

echo "The project's own build type and installation are left alone"
grep -x 'CMAKE_BUILD_TYPE:STRING=' "$build/CMakeCache.txt"
cmake --install "$build" --prefix prefix >/dev/null
[[ $(find prefix -type f) == prefix/bin/double_well ]]
