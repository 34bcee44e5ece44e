add_subdirectory("${PROJECT_SOURCE_DIR}/examples/mpi" examples)

set(ranks "${CMAKE_CURRENT_SOURCE_DIR}/ranks.sh")
add_executable(mpi_test mpi_test.c)
target_compile_definitions(mpi_test PRIVATE CONTACT_TEST_THREADS=$<BOOL:${OpenMP_CXX_FOUND}>)
target_link_libraries(mpi_test PRIVATE contact::mpi)
add_test(NAME Mpi.Ensembles COMMAND "${ranks}" $<TARGET_FILE:mpi_test>)
add_test(NAME Mpi.ACrashInASaveLosesNothing COMMAND "${ranks}" $<TARGET_FILE:mpi_test> --crash)

set(fortran "")
if(TARGET contact::mpi_fortran)
  set(fortran "${CMAKE_Fortran_COMPILER}")
  add_executable(mpi_module_test module_test.f90)
  target_link_libraries(mpi_module_test PRIVATE contact::mpi_fortran)
  add_test(NAME Mpi.FortranModule COMMAND "${ranks}" $<TARGET_FILE:mpi_module_test>)
endif()

add_test(NAME Mpi.WorksInstalledAndMoved
         COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/installed.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")

# The baseline has the types of Open MPI, as GCC names them.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND MPI_C_INCLUDE_DIRS MATCHES openmpi)
  add_test(NAME Mpi.KeepsItsInterface COMMAND "${PROJECT_SOURCE_DIR}/scripts/abi" $<TARGET_FILE:contact_mpi>
                                              "${PROJECT_SOURCE_DIR}/capi/mpi/baseline.abi")
endif()

get_directory_property(tests TESTS)
set(environment "MPIEXEC=${MPIEXEC_EXECUTABLE}" "CC=${CMAKE_C_COMPILER}" "FC=${fortran}" "CFLAGS=${CMAKE_C_FLAGS} ${CONTACT_INSTRUMENTS}"
                "FFLAGS=${CMAKE_Fortran_FLAGS} ${CONTACT_INSTRUMENTS}")
set_tests_properties(${tests} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS 3 TIMEOUT 120)
