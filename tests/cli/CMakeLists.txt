if(NOT TARGET contact_command)
  return()
endif()
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
add_test(NAME Command.Works COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/command_test.py")
set_tests_properties(Command.Works PROPERTIES TIMEOUT 600
                     ENVIRONMENT "CONTACT=$<TARGET_FILE:contact_command>;CONTACT_VERSION=${PROJECT_VERSION}")
