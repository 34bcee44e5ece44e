# Asserts the claims of docs/paper.md. It draws nothing, so it needs no matplotlib.
if(CONTACT_TEST_PYTHON)
  add_test(NAME Paper.IsReproduced
           COMMAND "${CONTACT_TEST_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/reproduce.py" "$<TARGET_FILE:contact>")
  set_tests_properties(Paper.IsReproduced PROPERTIES ENVIRONMENT "OPENBLAS_NUM_THREADS=1;PYTHONUTF8=1")
endif()
