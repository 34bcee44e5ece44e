# Only the product is compiled with CONTACT_INSTRUMENTS, so that every build can take the tests' objects from a cache.
separate_arguments(instruments UNIX_COMMAND "${CONTACT_INSTRUMENTS}")
add_link_options(${instruments})

function(contact_instrument target)
  if(instruments)
    target_compile_options(${target} PRIVATE ${instruments} -g1 -w -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  endif()
endfunction()
