if(NOT TARGET contact_command)
  return()
endif()
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

function(add_command_test name file)
  add_test(NAME Command.${name} COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  set_tests_properties(Command.${name} PROPERTIES TIMEOUT 600
                       ENVIRONMENT "CONTACT=$<TARGET_FILE:contact_command>;CONTACT_VERSION=${PROJECT_VERSION}")
endfunction()
add_command_test(Works command_test.py)
add_command_test(ReadsFiles files_test.py)
add_command_test(RunsStudies studies_test.py)
add_command_test(SurvivesKills survival_test.py)
