# Asserts the claims of docs/paper.md. It draws nothing, so it needs no matplotlib.

# Python cannot load a library whose sanitizer has to start before the program does.
if(CONTACT_INSTRUMENTS MATCHES "-fsanitize=")
  return()
endif()

# The first python3 on the PATH may be one that cannot see the system's modules.
find_program(CONTACT_PYTHON python3)
foreach(python "${CONTACT_PYTHON}" /usr/bin/python3)
  execute_process(COMMAND "${python}" -c "import sys, numpy, scipy; sys.exit(sys.version_info < (3, 11))"
                  RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(status EQUAL 0)
    add_test(NAME Paper.IsReproduced
             COMMAND "${python}" -B "${CMAKE_CURRENT_SOURCE_DIR}/reproduce.py" "$<TARGET_FILE:contact>")
    set_tests_properties(Paper.IsReproduced PROPERTIES ENVIRONMENT "OPENBLAS_NUM_THREADS=1;PYTHONUTF8=1")
    return()
  endif()
endforeach()
message(WARNING "No Python 3.11 or later with NumPy and SciPy was found, so Paper.IsReproduced is left out")
