// A part with the option gadget: its depth-one form, as pieces made of strict and prolonged flows alone.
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
  std::size_t substeps;
};

// Reads the options gadget and substeps.
std::optional<GadgetRequest> read_gadget(const Options& options);

// Refuses a part with no depth-one form, one that the gadget cannot run at its order, and one that is too large.
void check_gadget(Gadget gadget, const Surrogate& part);

// The pieces of s0, those of d0, and then those of the brackets.
std::vector<Piece> gadget_pieces(const Jet& z, const Surrogate& part, GadgetRequest request, Splitter& splitter);

}  // namespace contact
