# shellcheck shell=bash
# Sourced by the other scripts: goes to the top of the project, and installs Debian packages.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs what the library needs, and the packages named, if any is missing.
install_packages() {
  local wanted=(g++ gfortran cmake ninja-build pkg-config libeigen3-dev libfmt-dev zlib1g-dev libcli11-dev llvm-dev "$@") missing=() package
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. You need the likes of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Those, and what the tests and the benchmark need.
install_development_packages() {
  install_packages libgtest-dev nlohmann-json3-dev abigail-tools python3-numpy python3-scipy \
    python3-pycparser locales libopenmpi-dev openmpi-bin
}

# Makes the environment of environment.yml with micromamba, unless it has been made from the same file already.
newest_tools=$HOME/.cache/contact-newest
install_newest_tools() {
  if cmp --quiet environment.yml "$newest_tools/environment.yml"; then return; fi
  micromamba create --yes --quiet --prefix "$newest_tools" --override-channels --channel conda-forge --file environment.yml >&2
  cp environment.yml "$newest_tools"
}

# Puts a Julia on the PATH if there is none. Debian 12 ships none. So the first call installs the newest of conda-forge if
# micromamba is at hand, and otherwise unpacks Julia 1.5 from Debian 11.
install_julia() {
  if command -v julia >/dev/null; then return; fi
  local newest=$HOME/.cache/julia-conda
  if [[ ! -L $newest/alone/julia ]] && command -v micromamba >/dev/null &&
    micromamba create --yes --quiet --prefix "$newest" --override-channels --channel conda-forge julia >&2; then
    # Julia's own folder has other programs too, which must not hide those of the system.
    mkdir -p "$newest/alone"
    ln -s ../bin/julia "$newest/alone/julia"
  fi
  if [[ -x $newest/alone/julia ]]; then
    PATH=$newest/alone:$PATH
    return
  fi
  if ! command -v dpkg-query >/dev/null || [[ $(uname -m) != x86_64 ]]; then return; fi
  local folder=$HOME/.cache/julia-debian
  mkdir -p "$folder"
  [[ -x $folder/julia ]] || as_root .ci/get-julia "$folder" >/dev/null
  PATH=$folder:$PATH
}
