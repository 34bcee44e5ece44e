if(TARGET contact::fortran)
  set(fortran "${CMAKE_Fortran_COMPILER}")
endif()
if(CONTACT_JULIA)
  set(julia "${CONTACT_JULIA}")
endif()
add_test(NAME Package.WorksInstalledAndMoved
         COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/installed.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
set(environment "CC=${CMAKE_C_COMPILER}" "CXX=${CMAKE_CXX_COMPILER}" "FC=${fortran}" "JULIA=${julia}"
                "CFLAGS=${CMAKE_C_FLAGS} ${CONTACT_INSTRUMENTS}" "CXXFLAGS=${CMAKE_CXX_FLAGS} ${CONTACT_INSTRUMENTS}" "FFLAGS=${CMAKE_Fortran_FLAGS} ${CONTACT_INSTRUMENTS}")
set_tests_properties(Package.WorksInstalledAndMoved PROPERTIES ENVIRONMENT "${environment}")

add_test(NAME Package.FindsLlvmAndSaysWhatIsMissing COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/configure.sh" "${PROJECT_SOURCE_DIR}")

add_executable(loader loader.c)
target_include_directories(loader PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(loader PRIVATE ${CMAKE_DL_LIBS} m)
add_test(NAME Package.WorksWhenLoadedLocally
         COMMAND loader $<TARGET_FILE:contact> backend=$<IF:$<BOOL:${SharedLLVM_FOUND}>,jit,interpreter>)
set_tests_properties(Package.WorksWhenLoadedLocally PROPERTIES ENVIRONMENT OMP_NUM_THREADS=2)

# The baseline has the names that GCC gives to types.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_test(NAME Package.KeepsItsInterface
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/abi.sh" "${PROJECT_SOURCE_DIR}" $<TARGET_FILE:contact>)
endif()
