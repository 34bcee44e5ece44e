# The toolchain of the preset arm64: Debian's cross compilers, and qemu-user to run what they build. The libraries are
# those that .ci/get-arm64 has unpacked.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_Fortran_COMPILER aarch64-linux-gnu-gfortran)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)  # GCC would note each call that it compiled differently before version 10

set(CMAKE_SYSROOT "$ENV{HOME}/.cache/contact-arm64")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_CROSSCOMPILING_EMULATOR "${CMAKE_SYSROOT}/run")
set(LLVM_CONFIG "${CMAKE_SYSROOT}/llvm-config")
