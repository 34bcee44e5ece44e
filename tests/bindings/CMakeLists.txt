add_test(NAME Bindings.AreUpToDate COMMAND "${PROJECT_SOURCE_DIR}/scripts/generate" --check)
add_test(NAME Bindings.CoverTheHeader COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/complete.sh" "${PROJECT_SOURCE_DIR}")
add_test(NAME Bindings.AnAdditionIsNoticed COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/notices_additions.sh" "${PROJECT_SOURCE_DIR}")
add_test(NAME Bindings.AWrongHeaderIsRefused COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/refuses_headers.sh" "${PROJECT_SOURCE_DIR}")

# The header's names are those of the core too, so this is a program of its own.
add_executable(cpp_test cpp_test.cpp)
target_compile_options(cpp_test PRIVATE -O1)
target_link_libraries(cpp_test PRIVATE contact::contact GTest::gtest_main)
gtest_discover_tests(cpp_test DISCOVERY_TIMEOUT 60)

if(TARGET contact::fortran)
  add_library(fortran_expectations STATIC expectations.f90)
  foreach(program fortran_test fortran_runs_test)
    add_executable(${program} ${program}.f90)
    target_compile_options(${program} PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-fcheck=bounds,do,mem,pointer>)
    target_link_libraries(${program} PRIVATE contact::fortran fortran_expectations)
  endforeach()
  add_test(NAME Fortran.Module COMMAND fortran_test)
  add_test(NAME Fortran.Runs COMMAND fortran_runs_test)
  add_test(NAME Fortran.AFailureWithNoStatEndsTheProgram
           COMMAND sh -c "! \"$0\" unchecked 2>unchecked.txt && grep 'libcontact: n is 0' unchecked.txt" $<TARGET_FILE:fortran_test>)
  add_test(NAME Fortran.AWrongTypeIsNoticed
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/notices_types.sh" "${PROJECT_SOURCE_DIR}" fortran "${CMAKE_Fortran_COMPILER}")
endif()

if(CONTACT_TEST_PYTHON)
  add_test(NAME Python.Package COMMAND "${CONTACT_TEST_PYTHON}" -B -m unittest discover
                                       --start-directory "${PROJECT_SOURCE_DIR}/capi/python/tests")
  set_tests_properties(Python.Package PROPERTIES TIMEOUT 600 ENVIRONMENT
    "CONTACT_LIBRARY=$<TARGET_FILE:contact>;PYTHONPATH=${PROJECT_SOURCE_DIR}/capi/python/src")
endif()

if(CONTACT_JULIA)
  add_test(NAME Julia.Package COMMAND "${CONTACT_JULIA}" --startup-file=no --depwarn=error
                                      "--project=${PROJECT_SOURCE_DIR}/capi/julia" "${PROJECT_SOURCE_DIR}/capi/julia/test/runtests.jl")
  add_test(NAME Julia.AWrongTypeIsNoticed
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/notices_types.sh" "${PROJECT_SOURCE_DIR}" julia "${CONTACT_JULIA}")
  # The depot's last colon keeps the compiled standard library of a newer Julia in reach.
  set_tests_properties(Julia.Package Julia.AWrongTypeIsNoticed PROPERTIES TIMEOUT 600 ENVIRONMENT
    "CONTACT_LIBRARY=$<TARGET_FILE:contact>;CONTACT_TEST_LLVM=${SharedLLVM_FOUND};JULIA_DEPOT_PATH=${CMAKE_CURRENT_BINARY_DIR}/depot:")
endif()
