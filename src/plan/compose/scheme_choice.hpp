// Chooses the scheme for a list of pieces.
#pragma once

#include <optional>
#include <vector>

#include "options/options.hpp"
#include "plan/split/piece.hpp"
#include "schemes/scheme.hpp"

namespace contact {

// What the options order and scheme ask for.
struct SchemeRequest {
  explicit SchemeRequest(const Options& options);
  explicit SchemeRequest(const Scheme& named) : scheme(&named) {}

  std::optional<int> order;
  const Scheme* scheme = nullptr;
};

// The scheme asked for by name, or else the best of the order asked for, which by default is 6 or as much as the
// pieces allow. For an RKN scheme, puts the drift and the kick in the
// order that the scheme has; with `keep_order`, only a scheme asked for by name may do that.
const Scheme& choose_scheme(const SchemeRequest& request, std::vector<Piece>& pieces, bool keep_order);

}  // namespace contact
