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

// The scheme that was asked for by name, or else the best scheme of the order that was asked for, or of the default
// order. A Runge-Kutta-Nyström (RKN) scheme fixes whether the drift or the kick comes first, so the pieces may be
// swapped. With `keep_order`, they are swapped only for a scheme that was asked for by name.
const Scheme& choose_scheme(const SchemeRequest& request, std::vector<Piece>& pieces, bool keep_order);

}  // namespace contact
