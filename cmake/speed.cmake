# Says what this build has of the three things that make the library fast, and what it costs to do without each.
# CONTACT_BUILD_LINES gets the same lines, for `contact --version`.
set(CONTACT_BUILD_LINES "")

# Adds a line. If there is a remedy, the part is missing, and that is a warning unless its switch turned it off.
function(contact_report_part switch line remedy)
  string(STRIP "${line} ${remedy}" line)
  if(remedy AND switch)
    message(WARNING "libcontact will be slower than it could be.\n${line}")
  else()
    message(STATUS "libcontact: ${line}")
  endif()
  set(CONTACT_BUILD_LINES "${CONTACT_BUILD_LINES}${line}\n" PARENT_SCOPE)
endfunction()

set(lacks_llvm "machine code: none, so an interpreter takes every step, which is several times slower.")
if(SharedLLVM_FOUND)
  contact_report_part(ON "machine code: LLVM ${SharedLLVM_VERSION}" "")
elseif(NOT CONTACT_WITH_LLVM)
  contact_report_part(OFF "${lacks_llvm}" "Build with -DCONTACT_WITH_LLVM=ON.")
elseif(LLVM_CONFIG)
  contact_report_part(ON "${lacks_llvm}" "LLVM_CONFIG names no LLVM 14 or later with headers. ${CONTACT_GET_LLVM}")
else()
  contact_report_part(ON "${lacks_llvm}" "${CONTACT_GET_LLVM}")
endif()

set(lacks_openmp "threads: none, so an ensemble uses only one core.")
if(OpenMP_CXX_FOUND)
  contact_report_part(ON "threads: OpenMP" "")
elseif(NOT CONTACT_WITH_OPENMP)
  contact_report_part(OFF "${lacks_openmp}" "Build with -DCONTACT_WITH_OPENMP=ON.")
else()
  contact_report_part(ON "${lacks_openmp}"
    "Build with GCC, or install Clang's OpenMP: libomp-dev (Debian), libomp-devel (Fedora) or llvm-openmp (conda-forge).")
endif()

# The library calls the vector functions that it finds as it starts. So what counts is the glibc of this machine, which
# may be newer than the glibc that the compiler links against.
set(glibc "")
if(NOT CMAKE_CROSSCOMPILING)
  execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE glibc OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  string(REPLACE "glibc " "" glibc "${glibc}")
endif()
set(one_by_one "for one member of an ensemble at a time, which is slower.")
set(lacks_vectors "vector functions: none, so functions such as log and tanh are computed ${one_by_one}")
if(CONTACT_HAVE_LIBMVEC AND glibc AND glibc VERSION_LESS 2.35)
  contact_report_part(ON
    "vector functions: sin, cos, exp, log and pow from glibc ${glibc}. Functions such as tanh are computed ${one_by_one}"
    "No package adds them, but the same build finds them on a system with glibc 2.35 or later.")
elseif(CONTACT_HAVE_LIBMVEC)
  contact_report_part(ON "vector functions: glibc's libmvec" "")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  contact_report_part(ON "${lacks_vectors}"
    "They need glibc's libmvec: install libc6-dev (Debian), glibc-devel (Fedora) or sysroot_linux-64 2.28 or later (conda-forge).")
else()
  contact_report_part(OFF "${lacks_vectors}" "The library has them only on x86-64.")
endif()
