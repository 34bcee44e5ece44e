// Turns a formula that was added with the option gadget into pieces that use strict and prolonged flows alone.
#pragma once

#include <optional>
#include <vector>

#include "options/options.hpp"
#include "plan/split/splitter.hpp"
#include "schemes/gadgets.hpp"
#include "surrogate/surrogate.hpp"

namespace contact {

struct GadgetRequest {
  Gadget gadget;
  std::size_t substeps = 1;
};

// The gadget that the options of a piece ask for, if any.
std::optional<GadgetRequest> read_gadget(const Options& options);

// Refuses a part with no depth-one form, one that the gadget cannot run at its order, and one that is too large.
void check_gadget(Gadget gadget, const Surrogate& part);

// The depth-one form is H = s0 + d0 + [s1, d1] + ..., with each s strict and each d prolonged. Returns the pieces of
// s0, those of d0, and then those of the brackets.
std::vector<Piece> gadget_pieces(const Jet& z, const Surrogate& part, GadgetRequest request, Splitter& splitter);

}  // namespace contact
