# The newest tools and libraries of conda-forge, for building without root. docs/install.md says how to use them.
name: contact
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cmake
  - ninja
  - pkg-config
  - binutils
  - gcc
  - gxx
  - gfortran
  - eigen
  - fmt
  - zlib
  - cli11
  - llvmdev
  # Leave this out on a cluster, to build against the cluster's own MPI.
  - mpich
  # For the tests.
  - gtest
  - nlohmann_json
