cmake_minimum_required(VERSION 3.21)
project(contact VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Compiled, exactly contact integrators for contact Hamiltonian systems")

set(CONTACT_WITH_LLVM AUTO CACHE STRING "Compile kernels to machine code with LLVM: ON, OFF, or AUTO (where found)")
set(CONTACT_WITH_OPENMP AUTO CACHE STRING "Run ensembles on OpenMP threads: ON, OFF, or AUTO (where found)")
set(CONTACT_WITH_FORTRAN AUTO CACHE STRING "Build the Fortran module: ON, OFF, or AUTO (where a compiler is found)")
set(CONTACT_WITH_MPI AUTO CACHE STRING "Build libcontact_mpi: ON, OFF, or AUTO (where MPI is found)")
set(CONTACT_WITH_CLI AUTO CACHE STRING "Build the contact command: ON, OFF, or AUTO (where CLI11 is found)")
option(CONTACT_INSTALL "Install the library, also as part of another project" ${PROJECT_IS_TOP_LEVEL})
option(CONTACT_BUILD_TESTS "Build the tests" OFF)
option(CONTACT_UNITY "Compile each folder as one unit" ON)
option(CONTACT_WERROR "Treat warnings as errors" OFF)
set(CONTACT_INSTRUMENTS "" CACHE STRING "Flags of a sanitizer, or for coverage")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

set(warnings -Wall -Wextra -Wpedantic -Wconversion $<$<BOOL:${CONTACT_WERROR}>:-Werror>)
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:${warnings};-Wshadow>"
                    # A callback has the arguments of its interface, whether it needs them or not.
                    "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:${warnings};-Wno-unused-dummy-argument;-std=f2008>")

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/folders.cmake)
include(cmake/instruments.cmake)

add_subdirectory(src)
add_subdirectory(capi)
add_subdirectory(src/cli)
if(CONTACT_INSTALL)
  include(cmake/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/deb.cmake)
endif()

if(CONTACT_BUILD_TESTS)
  enable_testing()
  include(cmake/python.cmake)
  add_subdirectory(examples)
  if(SharedLLVM_FOUND)  # interpreted, they take too long
    add_subdirectory(examples/gallery)
    add_subdirectory(examples/paper)
  endif()
  add_subdirectory(tests)
endif()
