// Translates the loop over the terms of a sum into LLVM's intermediate representation.
#pragma once

#include <llvm-c/Core.h>

#include <string>

#include "backend/jit/term_loop.hpp"
#include "backend/tape/instruction_set.hpp"

namespace contact {

// Adds a function of the type TermFunction to the module.
void emit_term_loop(LLVMModuleRef module, const std::string& name, const TermLoop& loop, Isa isa);

}  // namespace contact
