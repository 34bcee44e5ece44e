if(NOT TARGET contact_command OR NOT CONTACT_INSTALL)
  return()
endif()
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

if(TARGET contact::fortran)
  set(fortran "${CMAKE_Fortran_COMPILER}")
endif()
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  set(strict_fortran "-std=f2008 -Wall -Wextra -Werror -Wno-unused-dummy-argument")
endif()
if(CONTACT_JULIA)
  set(julia "${CONTACT_JULIA}")
endif()
add_test(NAME Manual.Runs COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/check.py" --build "${PROJECT_BINARY_DIR}")
set(environment "CC=${CMAKE_C_COMPILER}" "CXX=${CMAKE_CXX_COMPILER}" "FC=${fortran}" "JULIA=${julia}"
                "PYTHON=${CONTACT_TEST_PYTHON}"
                "CFLAGS=${CMAKE_C_FLAGS} ${CONTACT_INSTRUMENTS}" "CXXFLAGS=${CMAKE_CXX_FLAGS} ${CONTACT_INSTRUMENTS}"
                "FFLAGS=${CMAKE_Fortran_FLAGS} ${CONTACT_INSTRUMENTS} ${strict_fortran}")
set_tests_properties(Manual.Runs PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)

add_test(NAME Manual.CheckNoticesMistakes COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/check_test.py")
