// The planner: from a Hamiltonian to a step program. It times nothing, so the same input always gives the same plan.
#pragma once

#include <string>
#include <vector>

#include "options/options.hpp"
#include "plan/choose/hamiltonian.hpp"
#include "plan/compose/step.hpp"
#include "plan/split/splitter.hpp"
#include "schemes/scheme.hpp"
#include "symbolic/sums.hpp"

namespace contact {

// What the planner decided. With the Hamiltonian, it gives the same plan again, whatever the defaults have become.
struct Decisions {
  bool split_as_given = false;
  Strategy strategy = Strategy::families;
  const Scheme* scheme = nullptr;
  std::vector<std::string> reasons;  // for the choice of the pieces
};

struct Plan : Decisions {
  std::vector<Piece> pieces;                   // outermost first
  Program program;                             // of the model, if there are loops
  std::shared_ptr<const LoopedProgram> loops;  // or none
  std::string thread_bound;                    // the name of a callback that is not thread-safe, or ""

  Box box;                              // that the state must stay in
  std::vector<std::string> surrogates;  // a line about each

  // It has the dimension and the parameters.
  const Graph& graph() const { return loops ? *loops->names : *program.graph; }
  std::size_t record_size() const { return loops ? loops->kept : program.kept(); }
  std::size_t state_size() const { return 2 * graph().dimension() + 1; }

  // Whether p may pass through poles.
  bool has_poles() const { return are_prolonged(pieces); }
};

// The best plan that the options of an integrator allow.
Plan make_plan(const Hamiltonian& hamiltonian, const Options& options);

// The plan with these decisions, which come from a checkpoint.
Plan make_plan(const Hamiltonian& hamiltonian, const Decisions& decisions);

// Refuses a plan whose sums are loops. `what` needs them written out.
void require_written_out(const Plan& plan, std::string_view what);

}  // namespace contact
