// The machine code of a collocation program. Compiling all its routines would take several times as long as most runs
// need. So only the routines of its usual steps are compiled at once, and the others when they are first needed.
#pragma once

#include <mutex>
#include <vector>

#include "backend/execute/kernel.hpp"
#include "backend/jit/machine_code.hpp"

namespace contact {

class RoutineCode {
 public:
  struct Entry {
    PhasedCode::Function function = nullptr;  // null if the routine is to be interpreted
    const double* pool = nullptr;
  };

  // The program must outlive this object.
  RoutineCode(const PhasedProgram& program, Backend backend, Isa isa);

  const BackendChoice& backend() const { return backend_; }

  // Any thread may call this.
  Entry entry_of(Job job) const;

 private:
  void compile_now(const std::vector<Job>& jobs) const;

  const PhasedProgram* program_;
  Isa isa_;
  mutable std::mutex mutex_;
  mutable std::vector<std::optional<Entry>> entries_;  // by job
  mutable std::vector<PhasedCode> code_;
  BackendChoice backend_;
};

}  // namespace contact
