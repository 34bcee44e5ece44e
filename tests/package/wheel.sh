#!/usr/bin/env bash
# Builds the wheel of the Python package, installs it in a new environment outside the checkout, and uses it there,
# also beside numba, heyoka and SciPy. Usage: wheel.sh SOURCE_DIR
set -euo pipefail
source_dir=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset CONTACT_LIBRARY PYTHONPATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ONLY_BINARY=:all:

python3 -m venv venv
PATH=$work/venv/bin:$PATH
# In a folder beside the other builds, the compiler gets the same commands as there, and ccache has the objects.
# That needs the compiler's name to be the same too, while pip would take the one with which Python was built.
CXX=${CXX:-c++} pip wheel --no-deps --config-settings "build-dir=$source_dir/build/wheel" "$source_dir/capi/python"
pip install libcontact-*.whl

echo "The README's example needs nothing else, and loads the library that is in the wheel"
cp "$source_dir/examples/oscillator.py" "$source_dir/examples/fit_friction.py" .
python oscillator.py | grep -Fx 'x(20) =  0.036025405'
LD_DEBUG=files python oscillator.py 2>&1 | grep "calling init: $(realpath venv)/.*/contact/libcontact.so.0"

pip install --no-compile heyoka==7.13.2 joblib matplotlib numba pandas scipy sympy
python fit_friction.py | grep -Fx "gamma = 0.25, a'(0) = 0.40"
[[ -s fit_friction.png ]]
cp -r "$source_dir/capi/python/tests" .
python -m unittest discover --start-directory tests 2>&1 | tee report
grep -qx OK report # with no test skipped
