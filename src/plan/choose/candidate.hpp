// A candidate is the plan that one strategy of splitting gives. Each candidate has an expression graph of its own, so
// the memory of a candidate that the planner rejects is simply freed.
#pragma once

#include <string>

#include "plan/choose/plan.hpp"
#include "plan/compose/scheme_choice.hpp"
#include "plan/split/splitter.hpp"
#include "plan/sums/reduced_model.hpp"

namespace contact {

struct Candidate {
  // Splits H into pieces. With `as_given`, the parts that the user added are not regrouped.
  Candidate(const Hamiltonian& hamiltonian, bool as_given, Strategy strategy);

  // Chooses the scheme, and builds the step program. The plan can be used only after this.
  void complete(const SchemeRequest& request);

  // Whether the strategy has led to a lift. Lifts that the user asked for do not count, since every candidate has them.
  bool lifts() const {
    return plan.strategy == Strategy::lift_rest || lifts_all(plan.strategy) || !findings.obstacle.empty();
  }

  Plan plan;
  Findings findings;
  std::shared_ptr<ReducedModel> model;  // set only if the sums stay loops

 private:
  void split_model(const Hamiltonian& hamiltonian);
};

}  // namespace contact
