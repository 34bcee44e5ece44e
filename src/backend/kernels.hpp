// The entrance to the back end. It makes a step program ready to run, and is the only place that asks of which kind the
// program is.
#pragma once

#include <memory>

#include "backend/execute/tape_kernel.hpp"
#include "symbolic/doubling_program.hpp"
#include "symbolic/loop_program.hpp"

namespace contact {

// A kernel for one trajectory.
std::shared_ptr<const Kernel> scalar_kernel(StepProgram program, Backend backend);

// A kernel for blocks of members. A large system uses the vector lanes for the terms of its sums, so its blocks hold
// one member, whatever the layout asks for.
std::shared_ptr<const Kernel> vector_kernel(StepProgram program, Backend backend, const Layout& layout);

std::shared_ptr<const PilotSource> doubling_kernel(std::shared_ptr<const DoublingProgram> program, Backend backend,
                                                   bool of_ensemble);

std::unique_ptr<Replay> make_replay(StepProgram program);

}  // namespace contact
