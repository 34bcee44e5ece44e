# Like a .mod file, the code suits one compiler alone. So it is linked into each program, and has no ABI to keep.
add_library(contact_fortran STATIC contact.f90)
contact_instrument(contact_fortran)
add_library(contact::fortran ALIAS contact_fortran)
set_target_properties(contact_fortran PROPERTIES EXPORT_NAME fortran
                                                 Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")
target_include_directories(contact_fortran PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/modules>"
                                                  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}/contact/fortran>")
# The files that it includes must come before any of the same name in a project that takes this one in.
target_include_directories(contact_fortran BEFORE PRIVATE .)
target_link_libraries(contact_fortran PUBLIC contact)
