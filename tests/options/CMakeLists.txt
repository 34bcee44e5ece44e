# Building the target options_page writes docs/options.md from the table of options.
add_executable(options_page_writer page_writer.cpp)
target_compile_options(options_page_writer PRIVATE -O0 -U_FORTIFY_SOURCE)
target_link_libraries(options_page_writer PRIVATE contact_core)
set(page "${PROJECT_SOURCE_DIR}/docs/options.md")
add_custom_target(options_page COMMAND options_page_writer >"${page}")
add_test(NAME Manual.OptionsAreUpToDate
         COMMAND sh -c "\"$0\" | diff \"$1\" - || { echo \"$1 is out of date; build the target options_page\"; exit 1; }"
                 $<TARGET_FILE:options_page_writer> "${page}")
