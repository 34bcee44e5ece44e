find_package(GTest REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
include(GoogleTest)

# The tests reach the C interface through the shared library, and the core's parts through a copy of their own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" support/*.cpp *_test.cpp)
list(FILTER sources EXCLUDE REGEX "^bindings/|^host/openmp_test")
add_executable(contact_tests ${sources})
contact_compile_by_folder(contact_tests)
target_include_directories(contact_tests PRIVATE .)
target_compile_definitions(contact_tests PRIVATE CONTACT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
string(LENGTH "${CONTACT_INSTRUMENTS}" instrumented)
set_source_files_properties(support/process.cpp host/allocation_test.cpp PROPERTIES COMPILE_DEFINITIONS
  CONTACT_TEST_INSTRUMENTED=$<BOOL:${instrumented}>)
target_compile_options(contact_tests PRIVATE -O1)
target_link_libraries(contact_tests PRIVATE contact::contact contact_core GTest::gtest_main Eigen3::Eigen
                                            nlohmann_json::nlohmann_json)
if(OpenMP_CXX_FOUND)
  target_sources(contact_tests PRIVATE host/openmp_test.cpp)
  set_source_files_properties(host/openmp_test.cpp PROPERTIES COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
endif()

# A locale with a decimal comma.
set(locales "${CMAKE_CURRENT_BINARY_DIR}/locales")
add_custom_command(OUTPUT "${locales}/de_DE.UTF-8/LC_NUMERIC"
                   COMMAND "${CMAKE_COMMAND}" -E make_directory "${locales}"
                   COMMAND localedef -i de_DE -f UTF-8 "${locales}/de_DE.UTF-8")
target_sources(contact_tests PRIVATE "${locales}/de_DE.UTF-8/LC_NUMERIC")
gtest_discover_tests(contact_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60
                     PROPERTIES TIMEOUT 600 ENVIRONMENT "LOCPATH=${locales}")

# Julia's tests are left out where there is none.
find_program(CONTACT_JULIA julia DOC "Julia 1.5 or later")
add_test(NAME Source.FoldersDependOneWay COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/source/layers.sh" "${PROJECT_SOURCE_DIR}")
add_test(NAME Source.IncludesTheHeadersOfNewerFmt COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/source/fmt_headers.sh" "${PROJECT_SOURCE_DIR}")
add_subdirectory(bindings)
add_subdirectory(cli)
add_subdirectory(fuzz)
add_subdirectory(manual)
add_subdirectory(options)
add_subdirectory(package)
if(TARGET contact::mpi)
  add_subdirectory(mpi)
endif()
