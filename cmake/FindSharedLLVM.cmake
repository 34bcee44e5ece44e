# Finds the shared library of LLVM 14 or later and its C headers. Set LLVM_CONFIG to choose among several.
# llvm-config is asked because LLVM's own CMake package wants all of LLVM's tools installed.

# Sets the results of this module, if the program describes an LLVM that will do.
function(contact_ask_llvm_config program)
  set(quietly OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND "${program}" --version OUTPUT_VARIABLE version ${quietly})
  execute_process(COMMAND "${program}" --includedir OUTPUT_VARIABLE include_dir ${quietly})
  execute_process(COMMAND "${program}" --link-shared --libfiles OUTPUT_VARIABLE library ${quietly})
  if(version VERSION_GREATER_EQUAL 14 AND EXISTS "${include_dir}/llvm-c/LLJIT.h" AND EXISTS "${library}")
    set(SharedLLVM_VERSION "${version}" PARENT_SCOPE)
    set(SharedLLVM_INCLUDE_DIR "${include_dir}" PARENT_SCOPE)
    set(SharedLLVM_LIBRARY "${library}" PARENT_SCOPE)
  endif()
endfunction()

# Tries the system's default LLVM, and then the numbered versions from the newest down. An LLVM that is too old or
# lacks its headers is passed over and not remembered, so that configuring again finds what was installed meanwhile.
function(contact_choose_llvm_config)
  set(names llvm-config)
  foreach(major RANGE 40 14 -1)
    list(APPEND names llvm-config-${major} llvm-config${major} llvm${major}-config)
  endforeach()
  foreach(name IN LISTS names)
    unset(contact_candidate)
    find_program(contact_candidate ${name} NO_CACHE)
    if(contact_candidate)
      contact_ask_llvm_config("${contact_candidate}")
    endif()
    if(SharedLLVM_LIBRARY)
      set(LLVM_CONFIG "${contact_candidate}" CACHE FILEPATH "The llvm-config of the LLVM to use" FORCE)
      return()
    endif()
  endforeach()
endfunction()

set(SharedLLVM_LIBRARY "")
if(NOT LLVM_CONFIG)
  contact_choose_llvm_config()
endif()
if(LLVM_CONFIG)
  contact_ask_llvm_config("${LLVM_CONFIG}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SharedLLVM REQUIRED_VARS SharedLLVM_LIBRARY SharedLLVM_INCLUDE_DIR
  VERSION_VAR SharedLLVM_VERSION
  REASON_FAILURE_MESSAGE "LLVM 14 or later is needed, with its headers and its shared library. ${CONTACT_GET_LLVM}")
