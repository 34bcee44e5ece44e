find_package(Boost 1.74 REQUIRED CONFIG)

add_executable(contact_bench ensembles.cpp)
target_link_libraries(contact_bench PRIVATE contact::contact fmt::fmt Boost::headers)
# The peer's fastest fair form.
target_compile_options(contact_bench PRIVATE -O3 -march=native -ffp-contract=fast -fno-math-errno)
# Boost.odeint copies steppers whose scratch arrays are not yet set, and GCC reports that from inside Boost.
target_compile_options(contact_bench PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
