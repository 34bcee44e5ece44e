// Makes the step program of a collocation scheme (symbolic/collocation_program.hpp).
#pragma once

#include <memory>

#include "plan/compose/carried.hpp"
#include "plan/split/piece.hpp"
#include "symbolic/collocation_program.hpp"

namespace contact {

// With fewer stages, the points of a step are too few to show a narrow feature. The kernel then chooses no steps.
inline constexpr int kLeastOrderOfPilot = 8;

// `piece` is all of H, which must call no procedure, and `written_out` is its step as an ordinary program. This adds to
// the graph of that program. If variations are carried, that program must have their slots.
std::shared_ptr<const CollocationProgram> collocation_program(const Piece& piece, const Program& written_out,
                                                              bool has_variable_steps,
                                                              const CarriedVariations& carried = {});

}  // namespace contact
