// Runs that choose their own steps, and problems in other units.
#pragma once

#include "support/handles.hpp"

namespace contact::testing {

// The time after each step but the last of a run to t_end. It throws if there is none.
State step_ends(const IntegratorHandle& integrator, double t_end, double h = 0);

// The end of a run with no limit on its steps: of one trajectory, and of a member of an ensemble.
Outcome advanced(const Problem& problem, double t_end, const std::string& options = "tolerance=1e-13");
Outcome advanced_member(const Problem& problem, double t_end, const std::string& options = "tolerance=1e-13");

// The same system with x, u and t multiplied by these numbers. Each position is multiplied by `spread` times as much as
// the one before it.
struct Units {
  double length = 1;
  double action = 1;
  double time = 1;
  double spread = 1;

  Problem of(const Problem& problem) const;

  // From these units back to the problem's own.
  Outcome back(Outcome outcome) const;

 private:
  double of_place(std::size_t place, std::size_t n) const;
};

}  // namespace contact::testing
