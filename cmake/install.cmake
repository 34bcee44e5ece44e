include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/contact")
install(TARGETS contact EXPORT contact)
install(DIRECTORY include/contact TYPE INCLUDE)
install(EXPORT contact NAMESPACE contact:: FILE contact-config.cmake DESTINATION "${package_dir}")
# No release breaks a program written against an earlier one.
write_basic_package_version_file(contact-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/contact-config-version.cmake" DESTINATION "${package_dir}")

# The paths in contact.pc start from its own place, so that any prefix works, also after a move.
file(RELATIVE_PATH CONTACT_PC_INCLUDEDIR "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(pkgconfig/contact.pc.in contact.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/contact.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
