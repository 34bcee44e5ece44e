include(CMakePackageConfigHelpers)

# Installs a Fortran source as one file, with each file that it includes in place of the line that does. That is done
# also where there is no Fortran compiler. The further arguments are those of install().
function(contact_install_fortran_source source)
  get_filename_component(folder "${PROJECT_SOURCE_DIR}/${source}" DIRECTORY)
  get_filename_component(name "${source}" NAME)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}")
  file(READ "${folder}/${name}" whole)
  while(whole MATCHES "\ninclude \"([^\"]+)\"\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${CMAKE_MATCH_1}")
    file(READ "${folder}/${CMAKE_MATCH_1}" part)
    string(REPLACE "${CMAKE_MATCH_0}" "\n${part}\n" whole "${whole}")
  endwhile()
  file(WRITE "${PROJECT_BINARY_DIR}/fortran_source/${name}" "${whole}")
  install(FILES "${PROJECT_BINARY_DIR}/fortran_source/${name}" ${ARGN})
endfunction()

install(TARGETS contact EXPORT contact)
install(DIRECTORY include/contact TYPE INCLUDE PATTERN contact_mpi.h EXCLUDE)
install(FILES docs/options.md DESTINATION "${CMAKE_INSTALL_DATADIR}/contact")  # contact.h refers to it
contact_install_fortran_source(capi/fortran/contact.f90 DESTINATION "${CMAKE_INSTALL_DATADIR}/contact/fortran")
install(FILES capi/fortran/fpm.toml DESTINATION "${CMAKE_INSTALL_DATADIR}/contact/fortran")
install(DIRECTORY capi/julia DESTINATION "${CMAKE_INSTALL_DATADIR}/contact" PATTERN Manifest.toml EXCLUDE)
install(DIRECTORY capi/python/src/contact DESTINATION "${CMAKE_INSTALL_DATADIR}/contact/python" PATTERN __pycache__ EXCLUDE)

# The paths in a .pc file start from its own place, so that any prefix works, also after a move.
file(RELATIVE_PATH CONTACT_PC_INCLUDEDIR "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH CONTACT_PC_DATADIR "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_DATADIR}")
set(pc_files contact.pc)
if(TARGET contact_fortran)
  install(TARGETS contact_fortran EXPORT contact)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/capi/fortran/modules/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/contact/fortran")
  list(APPEND pc_files contact-fortran.pc)
endif()
foreach(file IN LISTS pc_files)
  configure_file(pkgconfig/${file}.in ${file} @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${file}" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/contact")
install(EXPORT contact NAMESPACE contact:: FILE contact-targets.cmake DESTINATION "${package_dir}")
configure_package_config_file(cmake/contact-config.cmake.in contact-config.cmake INSTALL_DESTINATION "${package_dir}"
                              PATH_VARS CMAKE_INSTALL_DATADIR NO_SET_AND_CHECK_MACRO)
# No release breaks a program written against an earlier one.
write_basic_package_version_file(contact-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/contact-config.cmake" "${PROJECT_BINARY_DIR}/contact-config-version.cmake"
        DESTINATION "${package_dir}")

# The MPI component has files of its own for everything, so that the rest can be packaged and found without MPI.
function(contact_install_mpi target pc_name)
  install(TARGETS ${target} EXPORT ${target} COMPONENT mpi)
  install(EXPORT ${target} NAMESPACE contact:: FILE ${target}-targets.cmake DESTINATION "${package_dir}" COMPONENT mpi)
  get_target_property(CONTACT_MPI_CFLAGS ${target} CONTACT_MPI_CFLAGS)
  get_target_property(CONTACT_MPI_LIBS ${target} CONTACT_MPI_LIBS)
  configure_file(pkgconfig/${pc_name}.pc.in ${pc_name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${pc_name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT mpi)
endfunction()

if(TARGET contact_mpi)
  contact_install_mpi(contact_mpi contact-mpi)
  install(FILES include/contact/contact_mpi.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/contact" COMPONENT mpi)
  contact_install_fortran_source(capi/mpi/contact_mpi.f90 DESTINATION "${CMAKE_INSTALL_DATADIR}/contact/mpi" COMPONENT mpi)
endif()
if(TARGET contact_mpi_fortran)
  contact_install_mpi(contact_mpi_fortran contact-mpi-fortran)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/capi/mpi/modules/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/contact/fortran"
          COMPONENT mpi)
endif()
