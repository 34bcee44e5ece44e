#include "plan/compose/scheme_choice.hpp"

#include <algorithm>
#include <array>

#include "error/error.hpp"
#include "plan/compose/force_gradient.hpp"
#include "plan/compose/schedule.hpp"

namespace contact {
namespace {

// Within an order, the better scheme comes first. The last of each order fits any pieces.
constexpr std::array<std::string_view, 15> kPreferred{"lie_trotter",
                                                      "strang",
                                                      "blanes_moan_srkn6b",
                                                      "blanes_moan_s6",
                                                      "suzuki4",
                                                      "force_gradient6",
                                                      "blanes_moan_srkn14a",
                                                      "blanes_moan_srkn11b",
                                                      "blanes_moan_s10",
                                                      "sofroniou_spaletta_s13odr6",
                                                      "force_gradient8",
                                                      "bce_a19",
                                                      "bce_b17",
                                                      "sofroniou_spaletta_s21odr8",
                                                      "sofroniou_spaletta_s35odr10"};

// Why an RKN scheme would lose its order on these pieces, or "" if it would not.
std::string nystrom_obstacle(const std::vector<Piece>& pieces) {
  for (const Piece& piece : pieces) {
    if (piece.nystrom == Nystrom::neither) {
      return fmt::format("the piece \"{}\" is neither", piece.text);
    }
  }
  if (pieces.size() > 2) return fmt::format("there are {} pieces", pieces.size());
  if (pieces.size() == 2 && pieces[0].nystrom == pieces[1].nystrom) return "both pieces are of the same kind";
  return "";
}

bool starts_as(const Scheme& scheme, const std::vector<Piece>& pieces) {
  return (scheme.structure == Structure::drift_then_kick) == (pieces.front().nystrom == Nystrom::drift);
}

// The first preferred scheme that fits. If the order of a numerical method must be raised, only a composition of Strang
// steps is taken, since it runs that method less often than other schemes do.
const Scheme& best_scheme(int order, const std::vector<Piece>& pieces, bool keep_order) {
  const bool nystrom = pieces.size() == 2 && nystrom_obstacle(pieces).empty();
  const bool with_gradient = nystrom && favours_force_gradient(pieces);
  const bool raises =
      std::any_of(pieces.begin(), pieces.end(), [order](const Piece& piece) { return is_raised(piece, order); });
  return scheme_named(*std::find_if(kPreferred.begin(), kPreferred.end() - 1, [&](std::string_view name) {
    const Scheme& scheme = scheme_named(name);
    return scheme.order >= order && (!raises || scheme.is_composition()) &&
           (with_gradient || scheme.gradients.empty()) &&
           (scheme.structure == Structure::any || (nystrom && (!keep_order || starts_as(scheme, pieces))));
  }));
}

int order_to_reach(const SchemeRequest& request, const std::vector<Piece>& pieces) {
  const double limit = order_limit(pieces);
  if (!request.order) return static_cast<int>(std::clamp<double>(limit, 1, kDefaultOrder));
  if (*request.order <= limit) return *request.order;
  const Piece& piece =
      *std::find_if(pieces.begin(), pieces.end(), [limit](const Piece& p) { return !p.symmetric && p.order == limit; });
  throw Error(CONTACT_ERROR_OPTION,
              "order={} cannot be reached: the piece \"{}\" ({}) has order {}; leave order out, or use {}",
              *request.order, piece.text, piece.flow, limit,
              piece.timing == Timing::own ? "lift=gauss" : "gadget=conjugate");
}

}  // namespace

SchemeRequest::SchemeRequest(const Options& options)
    : order(options.find<int>("order")), scheme(options.find<const Scheme*>("scheme").value_or(nullptr)) {
  if (order && scheme != nullptr && scheme->order < *order) {
    throw Error(CONTACT_ERROR_OPTION, "scheme={} has order {}, which is below order={}; give only one of the two",
                scheme->name, scheme->order, *order);
  }
  if (scheme == nullptr && order > kHighestOrderOfSplitting) scheme = &collocation_scheme(*order);
}

const Scheme& choose_scheme(const SchemeRequest& request, std::vector<Piece>& pieces, bool keep_order) {
  const int order = order_to_reach(request, pieces);
  const Scheme& scheme = request.scheme != nullptr ? *request.scheme : best_scheme(order, pieces, keep_order);
  if (scheme.structure == Structure::any) return scheme;
  if (const std::string obstacle = nystrom_obstacle(pieces); !obstacle.empty()) {
    throw Error(
        CONTACT_ERROR_OPTION,
        "scheme={} is an RKN scheme. It needs one drift, quadratic in p and free of t, which takes any gamma*u, "
        "and one kick V(x, t); but {}. Use order={} instead",
        scheme.name, obstacle, scheme.order);
  }
  if (!starts_as(scheme, pieces)) std::reverse(pieces.begin(), pieces.end());
  if (!scheme.gradients.empty()) add_force_gradient(scheme, pieces);
  return scheme;
}

}  // namespace contact
