# Builds alone against an installed libcontact, or as part of its tests.
cmake_minimum_required(VERSION 3.21)
project(contact_mpi_examples LANGUAGES C)

if(NOT TARGET contact::mpi)
  find_package(contact 0.1 REQUIRED)
  if(TARGET contact::fortran)
    enable_language(Fortran)
  endif()
  find_package(contact 0.1 REQUIRED COMPONENTS mpi OPTIONAL_COMPONENTS mpi_fortran)
endif()

add_executable(sweep sweep.c)
target_link_libraries(sweep PRIVATE contact::mpi)

if(TARGET contact::mpi_fortran)
  add_executable(sweep_fortran sweep.f90)
  target_link_libraries(sweep_fortran PRIVATE contact::mpi_fortran)
endif()
