add_library(contact SHARED boundary.cpp ensemble.cpp formula.cpp hamiltonian.cpp integrator.cpp map.cpp options.cpp)
contact_compile_by_folder(contact)
contact_instrument(contact)
add_library(contact::contact ALIAS contact)
target_include_directories(contact PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                          "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(contact PRIVATE contact_core)

set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
# The library stays mapped after dlclose: OpenMP's idle threads would otherwise run on in code that is gone.
target_link_options(contact PRIVATE "LINKER:--version-script=${exports},-z,nodelete")
# The interface only grows, so the SONAME never changes. A dependency outside the system's folders is found by its path.
set_target_properties(contact PROPERTIES SOVERSION 0 VERSION ${PROJECT_VERSION} LINK_DEPENDS "${exports}"
                                         INSTALL_RPATH_USE_LINK_PATH ON)

# For the wheel of capi/python. A wheel holds no links, so the file itself gets the SONAME.
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  set_target_properties(contact PROPERTIES VERSION 0)
  install(TARGETS contact LIBRARY DESTINATION contact COMPONENT python NAMELINK_SKIP)
endif()

# For the comparison of types in scripts/abi.
if(CONTACT_BUILD_TESTS)
  target_compile_options(contact PRIVATE -g)
endif()

if(CONTACT_HAVE_FORTRAN)
  add_subdirectory(fortran)
endif()
if(CONTACT_WITH_MPI AND MPI_C_FOUND)
  add_subdirectory(mpi)
endif()
