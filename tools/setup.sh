# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing and builds. It prints only to stderr.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config libboost-dev libgmp-dev libmpfr-dev libcli11-dev
  libtomlplusplus-dev nlohmann-json3-dev libfmt-dev libtbb-dev coinor-libclp-dev libnlopt-cxx-dev
  libnlopt-dev libeigen3-dev libutf8proc-dev libdsdp-dev liblapack-dev zlib1g-dev libbz2-dev)
test_packages=(libgtest-dev libgmock-dev)

install_missing() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    other_system="This is not Debian, so nothing was installed. Install your system's form of: $*"
    return
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing Debian packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" || {
    echo "Could not install them. As root, run: apt-get install ${missing[*]}"
    exit 2
  }
} </dev/null >&2

# build FOLDER TARGETS [CMAKE OPTIONS...]
build() {
  local folder=$root/$1 targets=$2 generator=()
  shift 2
  mkdir -p "$folder"
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  (
    # Two commands started together must not build in one folder at once.
    ! command -v flock >/dev/null || flock 9
    if (($#)) || [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
      echo "Building in $folder; the first time takes a few minutes."
      cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" || exit
    fi
    # shellcheck disable=SC2086
    cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" --target $targets |
      sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d'
  ) 9>"$folder/.lock" || {
    echo "The build failed. ${other_system:-}"
    exit 2
  }
} </dev/null >&2
