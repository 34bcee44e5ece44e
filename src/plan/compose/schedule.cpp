#include "plan/compose/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxCalls = 1'000'000;

}  // namespace

std::optional<std::size_t> clock_carrier(const std::vector<Piece>& pieces) {
  const auto found =
      std::find_if(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.timing == Timing::carrier; });
  if (found == pieces.end()) return std::nullopt;
  return static_cast<std::size_t>(found - pieces.begin());
}

bool reads_shared_clock(const std::vector<Piece>& pieces) {
  return std::any_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.timing == Timing::frozen; });
}

std::vector<Call> schedule(const Scheme& scheme, const std::vector<Piece>& pieces) {
  // Two neighbouring substeps of an exact flow can be merged into one. Those of a lift whose order the scheme raises
  // must stay apart, or the step would fall back to the order of the lift.
  std::vector<bool> merges;
  merges.reserve(pieces.size() + 1);
  for (const Piece& piece : pieces) merges.push_back(!is_raised(piece, scheme.order));

  // A clock that is a piece of its own goes second, between the outermost piece and the rest, where it keeps no flows
  // from merging. If there is only one other piece, the clock goes outside it, unless an RKN scheme needs the clock in
  // the inner place, as its drift.
  const std::optional<std::size_t> carrier = clock_carrier(pieces);
  const bool clock_is_piece = !carrier && reads_shared_clock(pieces);
  const std::size_t clock =
      carrier.value_or(pieces.size() == 1 && scheme.structure != Structure::kick_then_drift ? 0 : 1);
  if (clock_is_piece) merges.insert(merges.begin() + static_cast<std::ptrdiff_t>(clock), true);

  std::vector<Call> calls;
  auto gradient = scheme.gradients.begin();
  std::vector<long double> elapsed(merges.size() + 1);  // how long each piece has run so far, as a share of the step
  for (const auto [place, weight] : compose(scheme, merges)) {
    if (!clock_is_piece || place != clock) {
      const std::size_t index = clock_is_piece && place > clock ? place - 1 : place;
      const Piece& piece = pieces[index];
      const long double part = weight / static_cast<long double>(piece.substeps);
      const long double start = elapsed[piece.timing == Timing::own ? place : clock];
      for (std::size_t k = 0; k < piece.substeps; ++k) {
        calls.push_back({index, part, start + static_cast<long double>(k) * part});
      }
      if (piece.nystrom == Nystrom::kick && gradient != scheme.gradients.end()) {
        calls.back().second_weight = std::cbrt(*gradient++);
      }
    }
    elapsed[place] += weight;
    if (calls.size() > kMaxCalls) {
      throw Error(CONTACT_ERROR_LIMIT, "a step has more than {} substeps; use a scheme with fewer stages", kMaxCalls);
    }
  }
  return calls;
}

double order_reached(const Scheme& scheme, const std::vector<Piece>& pieces) {
  const Piece& first = pieces.front();
  const bool method_alone = pieces.size() == 1 && first.order != Piece::kExact && !is_raised(first, scheme.order);
  return method_alone ? first.order : std::min<double>(scheme.order, order_limit(pieces));
}

double order_limit(const std::vector<Piece>& pieces) {
  double limit = Piece::kExact;
  for (const Piece& piece : pieces) limit = piece.symmetric ? limit : std::min(limit, piece.order);
  return limit;
}

}  // namespace contact
