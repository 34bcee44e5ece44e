# Sets CONTACT_TEST_PYTHON to a Python with NumPy and SciPy, for the tests. Without one, those tests are left out.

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
    set(CONTACT_TEST_PYTHON "${python}")
    return()
  endif()
endforeach()
message(WARNING "No Python 3.11 or later with NumPy and SciPy was found, so the tests that need it are left out")
