// The planner: from a Hamiltonian to a step program. It times nothing, so the same input always gives the same plan.
#pragma once

#include <string>
#include <vector>

#include "options/options.hpp"
#include "plan/choose/hamiltonian.hpp"
#include "plan/compose/step.hpp"
#include "plan/split/splitter.hpp"
#include "schemes/scheme.hpp"
#include "symbolic/doubling_program.hpp"
#include "symbolic/loop_program.hpp"

namespace contact {

// What the planner decided. With the Hamiltonian, it gives the same plan again, whatever the defaults have become.
struct Decisions {
  bool split_as_given = false;
  Strategy strategy = Strategy::families;
  const Scheme* scheme = nullptr;
  std::vector<std::string> reasons;  // for the choice of the pieces
};

struct Plan : Decisions {
  std::vector<Piece> pieces;  // outermost first
  Program program;            // if the sums stay loops, this is the step of the reduced model, which is never run
  std::string thread_bound;   // the name of a callback that is not thread-safe, or ""

  // These two are set only if the sums stay loops.
  std::shared_ptr<const LoopProgram> loops;
  std::shared_ptr<const Graph> names;

  // For a collocation scheme, once make_ready has run. It is not set if H has callbacks.
  std::shared_ptr<const CollocationProgram> collocation;

  // Set by make_ready if a kernel can choose the steps of this splitting.
  std::shared_ptr<const DoublingProgram> doubling;

  Box box;                              // the state must stay inside it, where the surrogates hold
  std::vector<std::string> surrogates;  // a line about each, for the description

  // The program that takes the steps.
  StepProgram step() const;

  // The calls of that program which run pieces. The others only keep the tallies, and check the box.
  std::vector<Call> calls_of_pieces() const;

  // A graph that has the dimension and the parameters of the system.
  const Graph& graph() const { return names ? *names : *program.graph; }

  // The state is (x, u, p). A record is the state followed by its tallies.
  std::size_t state_size() const { return 2 * graph().dimension() + 1; }
  std::size_t record_size() const { return state_size() + kKeptTallies; }

  // Makes the program that takes the steps, for this tolerance of each step if there is one.
  void make_ready(const Hamiltonian& hamiltonian, std::optional<double> tolerance);

  // Whether a kernel can choose the steps of this splitting.
  bool may_double(const Hamiltonian& hamiltonian, double tolerance) const;

  // Whether p may pass through poles.
  bool has_poles() const { return are_prolonged(pieces); }
};

// The best plan that the options of an integrator allow.
Plan make_plan(const Hamiltonian& hamiltonian, const Options& options);

// Whether the planner is to try to keep the sums as loops.
bool wants_loops(const Hamiltonian& hamiltonian, const Options& options);

// The plan with these decisions, which come from a checkpoint.
Plan make_plan(const Hamiltonian& hamiltonian, const Decisions& decisions);

}  // namespace contact
