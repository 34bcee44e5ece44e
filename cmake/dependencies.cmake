find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Finds a package as its switch says: ON insists, OFF does without, and AUTO takes what is there.
macro(contact_find_optional switch package)
  if("${${switch}}" STREQUAL "AUTO")
    find_package(${package} QUIET ${ARGN})
  elseif(${switch})
    find_package(${package} REQUIRED ${ARGN})
  endif()
endmacro()

list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
contact_find_optional(CONTACT_WITH_LLVM SharedLLVM)
contact_find_optional(CONTACT_WITH_OPENMP OpenMP COMPONENTS CXX)
contact_find_optional(CONTACT_WITH_MPI MPI COMPONENTS C)

set(CONTACT_HAVE_FORTRAN ${CONTACT_WITH_FORTRAN})
if(CONTACT_WITH_FORTRAN STREQUAL "AUTO")
  include(CheckLanguage)
  check_language(Fortran)
  set(CONTACT_HAVE_FORTRAN ${CMAKE_Fortran_COMPILER})
endif()
if(CONTACT_HAVE_FORTRAN)
  enable_language(Fortran)
endif()

# glibc 2.35 was the first with vector forms of all the functions that formulas use.
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_expm1 "" CONTACT_HAVE_LIBMVEC)

foreach(found MPI_C_FOUND SharedLLVM_FOUND OpenMP_CXX_FOUND CONTACT_HAVE_LIBMVEC CONTACT_HAVE_FORTRAN)
  if(NOT ${found})
    set(${found} NO)
  else()
    set(${found} YES)
  endif()
endforeach()
message(STATUS "libcontact: LLVM ${SharedLLVM_FOUND}, OpenMP ${OpenMP_CXX_FOUND}, libmvec ${CONTACT_HAVE_LIBMVEC}, "
               "Fortran ${CONTACT_HAVE_FORTRAN}, MPI ${MPI_C_FOUND}")
