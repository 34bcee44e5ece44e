# A C project that fetches libcontact from CONTACT_URL at CONTACT_TAG, and builds the main example.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)

include(FetchContent)
FetchContent_Declare(contact GIT_REPOSITORY "${CONTACT_URL}" GIT_TAG "${CONTACT_TAG}")
FetchContent_MakeAvailable(contact)

add_executable(double_well "${contact_SOURCE_DIR}/examples/double_well.c")
target_link_libraries(double_well PRIVATE contact::contact m)
install(TARGETS double_well)
