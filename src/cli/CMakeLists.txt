# The `contact` command. It sees the installed headers and its own, and nothing of the core.
if(NOT CONTACT_WITH_CLI OR (CONTACT_WITH_CLI STREQUAL "AUTO" AND NOT PROJECT_IS_TOP_LEVEL AND NOT CONTACT_INSTALL))
  return()
endif()
contact_find_optional(CONTACT_WITH_CLI CLI11 2.1)
if(NOT CLI11_FOUND)
  message(STATUS "libcontact: the contact command is left out; it needs CLI11")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
add_executable(contact_command ${sources})
contact_compile_by_folder(contact_command)
contact_instrument(contact_command)
configure_file(version.hpp.in generated/version.hpp @ONLY)
target_include_directories(contact_command PRIVATE . "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_link_libraries(contact_command PRIVATE contact::contact CLI11::CLI11 fmt::fmt ZLIB::ZLIB Iconv::Iconv)
# Optimising CLI11 would double the time that it takes to compile, and it runs once.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
# The checks for NaN must survive the flags of a parent project.
target_compile_options(contact_command PRIVATE -fno-fast-math -ffp-contract=off)

file(RELATIVE_PATH to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(contact_command PROPERTIES OUTPUT_NAME contact INSTALL_RPATH "$ORIGIN/${to_library}"
                                                 INSTALL_RPATH_USE_LINK_PATH ON)
if(CONTACT_INSTALL)
  install(TARGETS contact_command)
endif()
