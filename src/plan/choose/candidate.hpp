// The plan that one strategy gives. Each has a graph of its own, so that one which is passed over leaves nothing
// behind.
#pragma once

#include <string>

#include "plan/choose/plan.hpp"
#include "plan/compose/scheme_choice.hpp"
#include "plan/split/splitter.hpp"
#include "plan/sums/reduced_model.hpp"

namespace contact {

struct Candidate {
  // Finds the pieces.
  Candidate(const Hamiltonian& hamiltonian, bool as_given, Strategy strategy);

  // Chooses the scheme, and makes the step.
  void complete(const SchemeRequest& request);

  // Whether the planner lifted a piece. Lifts that the user chose are the same in every candidate.
  bool lifts() const {
    return plan.strategy == Strategy::lift_rest || plan.strategy == Strategy::lift_all || !findings.obstacle.empty();
  }

  Plan plan;
  Findings findings;

 private:
  void split_model(const Hamiltonian& hamiltonian);

  std::shared_ptr<ReducedModel> model_;  // with Strategy::loops
};

}  // namespace contact
