// A staged program as functions in LLVM IR.
#pragma once

#include <llvm-c/Core.h>

#include <string>

#include "backend/jit/machine_code.hpp"

namespace contact {

// Adds `void name(const Block*)` to the module, with the meaning that block.hpp gives it.
void emit_kernel(LLVMModuleRef module, const std::string& name, const StagedProgram& program, Shape shape);

// Adds the inner function of a procedure, of the type InnerCode.
void emit_inner(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape);

// The same for the body of a sum. It loops over the vectors of its many lanes, a few at a time.
void emit_body(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape);

}  // namespace contact
