// Makes the programs with which a kernel chooses the steps of a splitting (symbolic/doubling_program.hpp).
#pragma once

#include <memory>
#include <vector>

#include "plan/compose/carried.hpp"
#include "plan/split/piece.hpp"
#include "symbolic/doubling_program.hpp"

namespace contact {

// Below this tolerance, the difference of two results is mostly the rounding of their substeps.
inline constexpr double kLeastToleranceOfDoubling = 1e-13;

// Whether the control suits the step of these pieces. They must be exact flows in plain arithmetic, p must have no
// poles, and the order must be at least 6.
bool suits_doubling(const std::vector<Piece>& pieces, const Program& step, double order);

// This adds to the graph of the step. If that step carries a frame of variations, the tolerance covers the frame too.
std::shared_ptr<const DoublingProgram> doubling_program(const std::vector<Piece>& pieces, const Program& step,
                                                        double order, const CarriedVariations& frame = {});

}  // namespace contact
