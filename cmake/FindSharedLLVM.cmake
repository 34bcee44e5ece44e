# Finds the shared library of LLVM 14 or later and its C headers. Set LLVM_CONFIG to choose among several.
# llvm-config is asked because LLVM's own CMake package wants all of LLVM's tools installed.
find_program(LLVM_CONFIG NAMES llvm-config llvm-config-19 llvm-config-16 llvm-config-15 llvm-config-14)

if(LLVM_CONFIG)
  execute_process(COMMAND "${LLVM_CONFIG}" --version OUTPUT_VARIABLE SharedLLVM_VERSION OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND "${LLVM_CONFIG}" --includedir OUTPUT_VARIABLE include_dir OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND "${LLVM_CONFIG}" --link-shared --libfiles
                  OUTPUT_VARIABLE SharedLLVM_LIBRARY OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(SharedLLVM_INCLUDE_DIR "")
  if(SharedLLVM_VERSION VERSION_GREATER_EQUAL 14 AND EXISTS "${include_dir}/llvm-c/LLJIT.h")
    set(SharedLLVM_INCLUDE_DIR "${include_dir}")
  endif()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SharedLLVM REQUIRED_VARS SharedLLVM_LIBRARY SharedLLVM_INCLUDE_DIR
                                  VERSION_VAR SharedLLVM_VERSION)
