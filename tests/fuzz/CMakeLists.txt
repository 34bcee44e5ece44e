# In the preset fuzz these are fuzzers. In others they replay their cases: the seeds, and all that a fuzzer has found.
add_library(fuzz_support OBJECT target.cpp)
target_link_libraries(fuzz_support PUBLIC contact::contact ZLIB::ZLIB)
if(CONTACT_INSTRUMENTS MATCHES fuzzer)
  target_link_options(fuzz_support PUBLIC -fsanitize=fuzzer)
else()
  target_sources(fuzz_support PRIVATE replay.cpp)
endif()

foreach(parser formula model options checkpoint table)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE fuzz_support)
  add_test(NAME Fuzz.${parser} COMMAND fuzz_${parser} "${CMAKE_CURRENT_SOURCE_DIR}/cases/${parser}")
  set_tests_properties(Fuzz.${parser} PROPERTIES TIMEOUT 300)
endforeach()

# The command's reader of files is no part of the library.
file(GLOB reader CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/cli/reading/*.cpp")
target_sources(fuzz_table PRIVATE ${reader})
target_include_directories(fuzz_table PRIVATE "${PROJECT_SOURCE_DIR}/src/cli")
target_link_libraries(fuzz_table PRIVATE fmt::fmt Iconv::Iconv)
contact_compile_by_folder(fuzz_table)
contact_instrument(fuzz_table)
