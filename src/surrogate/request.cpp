#include "surrogate/request.hpp"

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "geometry/jet.hpp"

namespace contact {
namespace {

// The place in the state of the variable in a key such as "box.p2".
std::size_t place_named(const std::string& key, const SharedVocabulary& vocabulary) {
  Graph graph(vocabulary);
  std::optional<Expr> variable;
  try {
    variable = parse_formula(graph, key.substr(key.find('.') + 1));
  } catch (const Error&) {
    variable.reset();
  }
  if (variable && variable->op() == Op::symbol && variable->depends_on(role::state)) return place_of(*variable);
  throw Error(CONTACT_ERROR_OPTION, "the option {} names no variable of the state; the variables are {}", excerpt(key),
              vocabulary->variables());
}

}  // namespace

std::string_view name_of(Basis basis) { return word_for(basis); }

std::optional<SurrogateRequest> read_surrogate(const Options& options, const SharedVocabulary& vocabulary) {
  const auto basis = options.find<Basis>("surrogate");
  if (!basis) return std::nullopt;
  const auto degree = options.find<std::size_t>("degree");
  if (!degree) throw Error(CONTACT_ERROR_OPTION, "a surrogate needs a degree; add degree=N");
  SurrogateRequest request{*basis, *degree, {}, options.find<Interval>("box")};
  for (const std::string& key : options.keys_for("box.VARIABLE")) {
    const std::size_t place = place_named(key, vocabulary);
    if (!request.named.emplace(place, options.get<Interval>(key)).second) {
      throw Error(CONTACT_ERROR_OPTION, "the box of {} is given twice", vocabulary->variable(place));
    }
  }
  if (!request.others && request.named.empty()) {
    throw Error(CONTACT_ERROR_OPTION, "a surrogate needs a box; add box=LO:HI, or box.u=LO:HI for one variable");
  }
  return request;
}

}  // namespace contact
