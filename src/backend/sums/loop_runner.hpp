// Runs the calls of a LoopProgram on its memory, statement by statement.
#pragma once

#include <memory>
#include <vector>

#include "backend/sums/passes.hpp"

namespace contact {

// It serves one thread. After it is made it allocates nothing, unless an implicit equation resists iteration.
class LoopRunner {
 public:
  // What a statement works on.
  struct Context {
    AlignedDoubles memory;
    CallTimes times{};
    Lanes lanes;                       // a solver records its fault in the one lane
    contact_status edge = CONTACT_OK;  // the first edge of a domain that the step has crossed
  };

  // A statement with the memory that it needs.
  class Action;
  using Actions = std::vector<std::unique_ptr<Action>>;

  // The program and the bodies of its passes must outlive it.
  LoopRunner(const LoopProgram& program, const Bodies& bodies);
  LoopRunner(const LoopRunner&) = delete;
  LoopRunner& operator=(const LoopRunner&) = delete;
  ~LoopRunner();

  // Call this before the first step, and whenever the parameters or the member have changed.
  void load(const ParameterValues& parameters, std::size_t member);

  double* memory() { return context_.memory.data(); }

  // Sets the scratch slots, and forgets the faults of the last step.
  void begin_step();

  // Runs one call of the step of size h that begins at the time t. It does nothing once a solver has failed.
  void run(const Call& call, double t, double h);

  // Whether no solver has failed, and the first `count` values of the memory are finite.
  bool is_sound(std::size_t count) const;

  // The failure of a solver in this step, if there was one.
  const Fault& fault() const { return context_.lanes.faults[0]; }
  contact_status edge() const { return context_.edge; }

 private:
  const LoopProgram* program_;
  ArrayValues arrays_;
  Context context_;
  std::vector<Actions> routines_;
};

}  // namespace contact
