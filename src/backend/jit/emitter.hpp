// Translates a staged program into functions in LLVM's intermediate representation (IR). compiler.cpp then turns those
// into machine code.
#pragma once

#include <llvm-c/Core.h>

#include <string>

#include "backend/jit/machine_code.hpp"

namespace contact {

// Adds the kernel `void name(const Block*)` to the module. tape/block.hpp says what it reads and writes.
void emit_kernel(LLVMModuleRef module, const std::string& name, const StagedProgram& program, Shape shape);

// Adds the inner function of a procedure, which has the type InnerCode.
void emit_inner(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape);

// Adds a function of the type RowCode::Function.
void emit_rows(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape);

}  // namespace contact
