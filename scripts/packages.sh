# shellcheck shell=bash
# Sourced by the other scripts: goes to the top of the project, and installs Debian packages.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Installs what the library needs, and the packages named, if any is missing.
install_packages() {
  local wanted=(g++ cmake ninja-build pkg-config libeigen3-dev libfmt-dev llvm-dev "$@") missing=() as_root=() package
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. You need the likes of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Those, and what the tests and the benchmark need.
install_development_packages() {
  install_packages libgtest-dev nlohmann-json3-dev libboost-dev
}
