// Translates the routines of a collocation program (stage/phases.hpp) into functions in LLVM's intermediate
// representation.
#pragma once

#include <llvm-c/Types.h>

#include <string>

#include "backend/jit/crossings.hpp"

namespace contact {

// Adds a function of the type PhasedCode::Function to the module.
void emit_phases(LLVMModuleRef module, const std::string& name, const PhasedProgram& program,
                 const PhasedRoutine& routine, Isa isa, Pool& pool);

}  // namespace contact
