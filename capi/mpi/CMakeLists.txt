# A client of contact.h alone. The installed package finds MPI anew, for the languages that its user has.
add_library(contact_mpi SHARED checkpoint.cpp ensemble.cpp progress.cpp ranks.cpp reading.cpp)
contact_instrument(contact_mpi)
add_library(contact::mpi ALIAS contact_mpi)
target_link_libraries(contact_mpi PUBLIC contact "$<BUILD_INTERFACE:MPI::MPI_C>")

set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
target_link_options(contact_mpi PRIVATE "LINKER:--version-script=${exports}")
set_target_properties(contact_mpi PROPERTIES EXPORT_NAME mpi SOVERSION 0 VERSION ${PROJECT_VERSION}
                                             LINK_DEPENDS "${exports}" INSTALL_RPATH_USE_LINK_PATH ON)
set_property(TARGET contact_mpi APPEND PROPERTY INSTALL_RPATH "$ORIGIN")

# For the comparison of types in scripts/abi.
if(CONTACT_BUILD_TESTS)
  target_compile_options(contact_mpi PRIVATE -g)
endif()

# The flags of this MPI, for a .pc file.
function(contact_mpi_flags target language)
  set(folders ${MPI_${language}_INCLUDE_DIRS})
  list(TRANSFORM folders PREPEND -I)
  string(JOIN " " cflags ${folders} ${MPI_${language}_COMPILE_OPTIONS})
  string(JOIN " " libs ${MPI_${language}_LINK_FLAGS} ${MPI_${language}_LIBRARIES})
  set_target_properties(${target} PROPERTIES CONTACT_MPI_CFLAGS "${cflags}" CONTACT_MPI_LIBS "${libs}")
endfunction()
contact_mpi_flags(contact_mpi C)

if(TARGET contact_fortran)
  find_package(MPI QUIET COMPONENTS Fortran)
  if(NOT MPI_Fortran_FOUND OR NOT MPI_Fortran_HAVE_F08_MODULE)
    message(STATUS "libcontact: this MPI has no mpi_f08 for this compiler, so the module contact_mpi is left out")
    return()
  endif()
  add_library(contact_mpi_fortran STATIC contact_mpi.f90)
  add_library(contact::mpi_fortran ALIAS contact_mpi_fortran)
  set_target_properties(contact_mpi_fortran PROPERTIES EXPORT_NAME mpi_fortran
                                                       Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")
  target_include_directories(contact_mpi_fortran PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/modules>")
  target_include_directories(contact_mpi_fortran BEFORE PRIVATE .)
  target_link_libraries(contact_mpi_fortran PUBLIC contact_fortran contact_mpi MPI::MPI_Fortran)
  contact_mpi_flags(contact_mpi_fortran Fortran)
endif()
