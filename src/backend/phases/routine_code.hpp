// The machine code of a collocation program. Compiling all its routines would take several times as long as most runs
// need. So they are compiled in groups, each when one of its routines is first needed.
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

  using Group = std::vector<Job>;

  // The first group is compiled at once, and a routine that is in no group is interpreted. The program must outlive
  // this object.
  RoutineCode(const PhasedProgram& program, std::vector<Group> groups, Backend backend, Isa isa);

  const BackendChoice& backend() const { return backend_; }

  // Any thread may call this.
  Entry entry_of(Job job) const;

 private:
  void compile_now(const Group& jobs) const;

  const PhasedProgram* program_;
  std::vector<Group> groups_;
  Isa isa_;
  mutable std::mutex mutex_;
  mutable std::vector<std::optional<Entry>> entries_;  // by job
  mutable std::vector<PhasedCode> code_;
  BackendChoice backend_;
};

}  // namespace contact
