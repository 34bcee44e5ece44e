# One Debian package, with the library and all that is needed to build against it.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME libcontact)
set(CPACK_PACKAGE_CONTACT "The libcontact project")
set(CPACK_PACKAGE_DESCRIPTION "The shared library, with its interfaces for C, C++, Fortran and Julia.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # which also has it run ldconfig
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
