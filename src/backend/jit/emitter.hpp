// A staged program as a function in LLVM IR, with the meaning that block.hpp gives it.
#pragma once

#include <llvm-c/Core.h>

#include "backend/machine_code.hpp"

namespace contact {

// Adds `void name(const Block*)` to the module.
LLVMValueRef emit_kernel(LLVMModuleRef module, const char* name, const StagedProgram& program, Shape shape);

}  // namespace contact
