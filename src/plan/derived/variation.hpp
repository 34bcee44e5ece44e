// The step program of a plan, with one variation of the state carried along by the exact derivative of each piece.
#pragma once

#include <vector>

#include "plan/choose/plan.hpp"

namespace contact {

// Its slots are the state and then the variation. Its parameters are the plan's, and then a variation for each of the
// `varied` ones. It is built in the graph of the plan, which nothing else may use.
Program variational_program(Plan plan, const std::vector<std::size_t>& varied);

}  // namespace contact
