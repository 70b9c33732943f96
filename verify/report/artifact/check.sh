#!/bin/sh
# Compares the files with their checksums, builds the checker, and checks the certificate.
# Any arguments go to the checker. Nothing is written outside a temporary folder.
set -eu
cd -- "$(dirname -- "$0")"

if command -v sha256sum > /dev/null; then
  digest="sha256sum"
else
  digest="shasum -a 256"
fi
if ! $digest -c SHA256SUMS > /dev/null; then
  $digest -c SHA256SUMS 2> /dev/null | grep -v ': OK$' >&2
  echo "The folder is not as it was written, so nothing is checked." >&2
  exit 1
fi

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
trap 'exit 130' HUP INT TERM

# Only listed files are compiled, and as one unit, which is several times faster.
sed -n 's|^[0-9a-f]*  checker/\(.*\.cpp\)$|#include "\1"|p' SHA256SUMS > "$build/all.cpp"
homebrew=
if command -v brew > /dev/null; then
  homebrew="-I$(brew --prefix)/include -L$(brew --prefix)/lib"
fi
echo "Building the checker; this takes a minute or so." >&2
# The flags are lists of words, so they stand without quotes.
# shellcheck disable=SC2086
if ! ${CXX:-c++} -std=c++20 ${CXXFLAGS:--O1} -Ichecker $homebrew "$build/all.cpp" \
  -o "$build/pivotcert-check" ${LDFLAGS:-} -lmpfr -lgmpxx -lgmp -pthread; then
  echo "The checker could not be built. README.md says what it needs." >&2
  exit 2
fi

"$build/pivotcert-check" "$@" certificate.json
