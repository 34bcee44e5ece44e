// Implements machine_code.hpp in a build without LLVM. Every request to compile throws CONTACT_ERROR_BACKEND.
#include "backend/jit/machine_code.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

Error absent() { return {CONTACT_ERROR_BACKEND, "this libcontact was built without LLVM"}; }

}  // namespace

std::string compiler_name() { return ""; }

MachineCode compile(const StagedProgram& /*program*/, Shape /*shape*/) { throw absent(); }

TermCode compile_term_loops(const std::vector<TermLoop>& /*loops*/, Isa /*isa*/) { throw absent(); }

PhasedCode compile(const PhasedProgram& /*program*/, const std::vector<Job>& /*jobs*/, Isa /*isa*/) { throw absent(); }

RowCode compile_rows(const Tape& /*tape*/, Shape /*shape*/) { throw absent(); }

std::string assembly(const StagedProgram& /*program*/, Shape /*shape*/) { throw absent(); }

}  // namespace contact
