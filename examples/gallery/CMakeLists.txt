if(CONTACT_TEST_PYTHON AND TARGET contact_command)
  add_test(NAME Gallery.StudiesAgreeWithSciPy
           COMMAND "${CONTACT_TEST_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/check.py" "$<TARGET_FILE:contact_command>")
endif()
