# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing and builds. It prints only to stderr.
# All the scripts keep to bash 3.2, which macOS has. There an empty array counts as unset.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)

build_packages=(g++ cmake ninja-build pkg-config libboost-dev libgmp-dev libmpfr-dev libcli11-dev
  libtomlplusplus-dev nlohmann-json3-dev libfmt-dev libtbb-dev coinor-libclp-dev libnlopt-cxx-dev
  libnlopt-dev libeigen3-dev libutf8proc-dev zlib1g-dev libbz2-dev)
test_packages=(libgtest-dev libgmock-dev)
coq_packages=(coq libcoq-core-ocaml-dev)

install_missing() {
  if [[ ${CONDA_PREFIX:-} && $(command -v cmake) == "$CONDA_PREFIX"/* ]]; then
    other_system="A conda environment is active, so nothing was installed. See environment.yml."
    return
  fi
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    other_system="This is not Debian, so nothing was installed. See docs/install.md."
    return
  fi
  local missing=() package as_root=(env)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing Debian packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo env)
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" || {
    echo "Could not install them. As root, run: apt-get install ${missing[*]}"
    exit 2
  }
} </dev/null >&2

# build FOLDER TARGETS [CMAKE OPTIONS...]
build() {
  local folder=$root/$1 targets=$2 configure=(cmake --log-level=WARNING -S "$root")
  shift 2
  mkdir -p "$folder"
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    configure+=(-G Ninja)
  fi
  (
    # Two commands started together must not build in one folder at once.
    ! command -v flock >/dev/null || flock 9
    if (($#)) || [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
      echo "Building in $folder; the first time takes a few minutes."
      "${configure[@]}" -B "$folder" ${1+"$@"} || exit
    fi
    # shellcheck disable=SC2086
    cmake --build "$folder" --parallel "$cores" --target $targets |
      { grep --line-buffered -v -e '^ninja: no work to do' -e 'Re-checking globbed' || true; }
  ) 9>"$folder/.lock" || {
    echo "The build failed. ${other_system:-}"
    exit 2
  }
} </dev/null >&2

# build_tests [CMAKE OPTIONS...]
# The Python module is built and tested too, if some Python has pybind11 and pytest.
build_tests() {
  local python options=(-DPIVOTCERT_PYTHON=OFF)
  for python in "${PYTHON:-python3}" /usr/bin/python3; do
    if "$python" -c 'import pybind11, pytest' 2>/dev/null; then
      python=$("$python" -c 'import sys; print(sys.executable)')
      options=(-DPIVOTCERT_PYTHON=ON "-DPython_EXECUTABLE=$python")
      break
    fi
  done
  build build all -DPIVOTCERT_TESTS=ON "${options[@]}" ${1+"$@"}
}
