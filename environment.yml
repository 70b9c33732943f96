# Everything that builds and tests pivotcert, for systems other than Debian; see docs/install.md.
name: pivotcert
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake
  - ninja
  - pkg-config
  - bzip2
  - cli11
  - coin-or-clp
  - eigen
  - fmt
  - gmp
  - libboost-devel
  - libiconv
  - liblapack
  - libutf8proc
  - mpfr
  - nlohmann_json
  - nlopt
  - tbb-devel
  - tomlplusplus
  - zlib
  # The Python module
  - python >=3.10
  - pip
  - pybind11
  - scikit-build-core
  # The tests
  - gmock
  - gtest
  - networkx
  - pandas
  - pytest
