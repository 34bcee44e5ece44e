find_package(GTest REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
include(GoogleTest)

# The tests reach the C interface through the shared library, and the core's parts through a copy of their own.
add_executable(contact_tests
  support/handles.cpp
  support/numeric.cpp
  support/quadruple.cpp
  support/random.cpp
  support/reference.cpp
  symbolic/symbolic_test.cpp
  formula/formula_test.cpp
  integrals/integrals_test.cpp
  geometry/algebra_test.cpp
  geometry/depth_one_test.cpp
  surrogate/surrogate_test.cpp
  flows/flows_test.cpp
  flows/quadratic_test.cpp
  lifts/failures_test.cpp
  lifts/lifts_test.cpp
  callbacks/callbacks_test.cpp
  maps/maps_test.cpp
  schemes/gadgets_test.cpp
  schemes/schemes_test.cpp
  plan/modified_test.cpp
  plan/plan_test.cpp
  plan/weighing_test.cpp
  backend/backend_test.cpp
  run/cases_test.cpp
  run/ensemble_test.cpp
  run/integrator_test.cpp
  capi/errors_test.cpp
  capi/host_test.cpp)
target_include_directories(contact_tests PRIVATE .)
target_compile_definitions(contact_tests PRIVATE CONTACT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                                                 $<$<BOOL:${OpenMP_CXX_FOUND}>:CONTACT_TEST_THREADS>)
target_compile_options(contact_tests PRIVATE -O1)
target_link_libraries(contact_tests PRIVATE contact::contact contact_core GTest::gtest_main Eigen3::Eigen
                                            nlohmann_json::nlohmann_json)
gtest_discover_tests(contact_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

add_test(NAME Package.WorksInstalledAndMoved
         COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package/installed.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
set_tests_properties(Package.WorksInstalledAndMoved PROPERTIES ENVIRONMENT "CFLAGS=${CMAKE_C_FLAGS}")

add_test(NAME Examples.ForceRoutine COMMAND force_routine)
set_tests_properties(Examples.ForceRoutine PROPERTIES PASS_REGULAR_EXPRESSION "x\\(10\\) = -0.186371110")
