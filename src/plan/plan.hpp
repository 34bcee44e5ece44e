// The planner: from a Hamiltonian to a step program. It times nothing, so the same input always gives the same plan.
#pragma once

#include <string>
#include <vector>

#include "options/options.hpp"
#include "plan/hamiltonian.hpp"
#include "plan/splitter.hpp"
#include "plan/step.hpp"
#include "schemes/scheme.hpp"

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
  Program program;
  std::string thread_bound;  // the name of a callback that is not thread-safe, or ""

  Box box;                              // that the state must stay in
  std::vector<std::string> surrogates;  // a line about each

  const Graph& graph() const { return *program.graph; }
  std::size_t state_size() const { return 2 * graph().dimension() + 1; }
};

// Reads the options order, scheme and split.
Plan make_plan(const Hamiltonian& hamiltonian, const Options& options);

Plan make_plan(const Hamiltonian& hamiltonian, const Decisions& decisions);

// The pieces, their flows and the reasons for them, the scheme and the order reached, one line for each.
std::string describe(const Plan& plan);

// For a state with n positions.
std::string to_text(const Box& box, std::size_t n);

}  // namespace contact
