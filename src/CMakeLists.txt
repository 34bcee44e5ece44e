# Every source under src belongs to the core, except for the command and the two forms of the compiled back end.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
set(jit ${sources})
list(FILTER jit INCLUDE REGEX "^backend/jit/")
list(REMOVE_ITEM jit backend/jit/no_jit.cpp)
list(FILTER sources EXCLUDE REGEX "^(cli|backend/jit)/")
add_library(contact_core STATIC ${sources})
contact_compile_by_folder(contact_core)
contact_instrument(contact_core)
target_include_directories(contact_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(contact_core PUBLIC fmt::fmt Threads::Threads PRIVATE Eigen3::Eigen ZLIB::ZLIB)
# Ensembles have threads of their own, and a member's result must not depend on how many.
target_compile_definitions(contact_core PRIVATE EIGEN_DONT_PARALLELIZE)

# Results must not depend on which products the C++ compiler chooses to fuse, or on flags that a parent project sets.
target_compile_options(contact_core PUBLIC -fno-fast-math -ffp-contract=off
                       PRIVATE -fno-math-errno -fno-trapping-math -fopenmp-simd)

# Only the files that use LLVM or OpenMP get their flags, so that all builds can share the other objects in a cache.
if(SharedLLVM_FOUND)
  target_sources(contact_core PRIVATE ${jit})
  # Naming one of the compiler's own folders, such as /usr/include, would change their order and break #include_next.
  file(REAL_PATH "${SharedLLVM_INCLUDE_DIR}" llvm_headers)
  set(searched "")
  foreach(folder IN LISTS CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    file(REAL_PATH "${folder}" folder)
    list(APPEND searched "${folder}")
  endforeach()
  if(NOT llvm_headers IN_LIST searched)
    set_source_files_properties(${jit} PROPERTIES COMPILE_OPTIONS "-isystem;${SharedLLVM_INCLUDE_DIR}")
  endif()
  target_link_libraries(contact_core PRIVATE "${SharedLLVM_LIBRARY}")
else()
  target_sources(contact_core PRIVATE backend/jit/no_jit.cpp)
endif()

if(OpenMP_CXX_FOUND)
  set_source_files_properties(run/host/threads.cpp PROPERTIES COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
  target_link_libraries(contact_core PRIVATE ${OpenMP_CXX_LIBRARIES})
endif()

if(CONTACT_HAVE_LIBMVEC)
  set_source_files_properties(backend/tape/vector_math.cpp PROPERTIES COMPILE_DEFINITIONS CONTACT_WITH_LIBMVEC)
  # All references to libmvec are weak, so the linker would take it for unneeded.
  target_link_libraries(contact_core PRIVATE -Wl,--push-state,--no-as-needed,-lmvec,--pop-state)
endif()
