# Builds alone against an installed libcontact, or as part of its tests.
cmake_minimum_required(VERSION 3.21)
project(contact_examples LANGUAGES C)

if(NOT TARGET contact::contact)
  find_package(contact 0.1 REQUIRED)
endif()

foreach(example double_well force_routine oscillator)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE contact::contact m)
endforeach()
