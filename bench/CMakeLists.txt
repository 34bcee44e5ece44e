# A project of its own, which scripts/bench builds. It needs libcontact's headers alone: run.py loads the library.
cmake_minimum_required(VERSION 3.21)
project(contact_bench LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(GSL REQUIRED)
# SUNDIALS' own package file asks for every solver that it can be coupled to.
find_library(ARKODE_LIBRARY sundials_arkode REQUIRED)
find_library(NVECSERIAL_LIBRARY sundials_nvecserial REQUIRED)
find_file(SUNDIALS_CONFIG sundials/sundials_config.h REQUIRED)
file(STRINGS ${SUNDIALS_CONFIG} sundials REGEX "define SUNDIALS_VERSION ")
string(REGEX MATCH "[0-9.]+" sundials "${sundials}")
file(WRITE ${CMAKE_BINARY_DIR}/versions.txt "Boost ${Boost_VERSION}, GSL ${GSL_VERSION}, SUNDIALS ${sundials}, "
                                            "with ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

include_directories(../include)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror)
add_compile_options(-O3 -DNDEBUG -march=native -ffp-contract=fast -fno-math-errno -fopenmp-simd)

add_library(native MODULE native/arkode.cpp native/by_hand.cpp native/calls.cpp native/gsl.cpp native/odeint.cpp
                          native/pairs.cpp)
target_link_libraries(native PRIVATE Boost::headers GSL::gsl ${ARKODE_LIBRARY} ${NVECSERIAL_LIBRARY})
# Boost.odeint copies steppers whose scratch arrays are not yet set, and GCC reports that from inside Boost.
set_source_files_properties(native/odeint.cpp PROPERTIES COMPILE_OPTIONS
                            "$<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized;-Wno-maybe-uninitialized>")
# These interleave the vectors that run side by side.
set_source_files_properties(native/by_hand.cpp PROPERTIES COMPILE_OPTIONS
                            "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")

find_package(MPI REQUIRED COMPONENTS C)
add_library(ranks MODULE native/ranks.cpp)
target_link_libraries(ranks PRIVATE MPI::MPI_C)
