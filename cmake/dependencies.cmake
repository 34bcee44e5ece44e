# A compiler from a conda environment has a C library of its own, whose headers clash with those in /usr/include. So the
# dependencies are looked for in that environment first.
set(conda "$ENV{CONDA_PREFIX}")
if(conda)
  cmake_path(IS_PREFIX conda "${CMAKE_CXX_COMPILER}" compiler_is_condas)
  if(compiler_is_condas)
    list(APPEND CMAKE_PREFIX_PATH "${conda}")
  endif()
endif()

# No request suits both: Eigen 5 reads "3.4" as "below 3.5", and Eigen 3.4.0 rejects a range that ends at 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "libcontact needs Eigen 3.4 or later, and ${Eigen3_DIR} has ${Eigen3_VERSION}. Set Eigen3_DIR to another.")
endif()
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# The command reads other encodings with iconv, which glibc has. But the folder of another dependency may hold the header
# of GNU libiconv, as in conda, and then that library is needed. CMake's FindIconv does not look there by itself.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES fmt::fmt ZLIB::ZLIB)
check_cxx_source_compiles("#include <iconv.h>\nint main() { return iconv_close(nullptr); }" CONTACT_ICONV_IS_BUILT_IN)
cmake_pop_check_state()
set(Iconv_IS_BUILT_IN "${CONTACT_ICONV_IS_BUILT_IN}")
find_package(Iconv QUIET)

# Finds a package as its switch says: ON insists, OFF does without, and AUTO takes what is there.
macro(contact_find_optional switch package)
  if("${${switch}}" STREQUAL "AUTO")
    find_package(${package} QUIET ${ARGN})
  elseif(${switch})
    find_package(${package} REQUIRED ${ARGN})
  endif()
endmacro()

list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
set(CONTACT_GET_LLVM "Install llvm-dev (Debian), llvm-devel (Fedora), llvm (Arch) or llvmdev (conda-forge), and build again.")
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

include(CheckLibraryExists)
check_library_exists(mvec _ZGVdN4v_sin "" CONTACT_HAVE_LIBMVEC)

foreach(found MPI_C_FOUND SharedLLVM_FOUND OpenMP_CXX_FOUND CONTACT_HAVE_FORTRAN)
  if(NOT ${found})
    set(${found} NO)
  else()
    set(${found} YES)
  endif()
endforeach()
include("${CMAKE_CURRENT_LIST_DIR}/speed.cmake")
message(STATUS "libcontact: Fortran ${CONTACT_HAVE_FORTRAN}, MPI ${MPI_C_FOUND}")
