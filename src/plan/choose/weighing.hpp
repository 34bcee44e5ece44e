// Weighs the ways of splitting a Hamiltonian against one another, by the operations that each needs for a given error.
#pragma once

#include <vector>

#include "plan/choose/candidate.hpp"

namespace contact {

// Returns the other strategies that are worth a trial, judged by what splitting by families has found.
std::vector<Strategy> alternatives(const Candidate& first, const Hamiltonian& hamiltonian,
                                   const SchemeRequest& request);

// The best plan among `first` and those of the other strategies. It appends to `reasons` why that plan was chosen.
Plan best_plan(Candidate first, const std::vector<Strategy>& others, const Hamiltonian& hamiltonian,
               const SchemeRequest& request, bool has_variable_steps, std::vector<std::string>& reasons);

}  // namespace contact
