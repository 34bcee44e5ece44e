// The section of a checkpoint that holds the method: the Hamiltonian, the options, and what the planner decided.
#pragma once

#include <memory>

#include "checkpoint/file.hpp"
#include "run/method/method.hpp"

namespace contact {

void write_method(CheckpointWriter& file, const Method& method);

// `callbacks` may be null.
std::shared_ptr<const Method> read_method(CheckpointReader& file, const Hamiltonian* callbacks,
                                          const Options& of_loading);

}  // namespace contact
