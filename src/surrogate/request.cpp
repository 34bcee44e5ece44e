#include "surrogate/request.hpp"

#include <limits>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "geometry/jet.hpp"

namespace contact {
namespace {

// Above this, the change to powers of the variables loses more digits than the degree gains.
constexpr std::int64_t kMaxDegree = 64;
constexpr std::string_view kNamedBox = "box.";

std::vector<std::string_view> basis_names() { return {"chebyshev", "bernstein"}; }

std::size_t place_named(const std::string& key, std::size_t n) {
  Graph graph(n);
  std::optional<Expr> variable;
  try {
    variable = parse_formula(graph, key.substr(kNamedBox.size()));
  } catch (const Error&) {
    variable.reset();
  }
  if (variable && variable->op() == Op::symbol && variable->depends_on(role::state)) return place_of(*variable);
  throw Error(CONTACT_ERROR_OPTION, "the option {} names no variable of the state; the variables are {}", excerpt(key),
              n == 1 ? "x, u, p" : fmt::format("x1 to x{0}, u, p1 to p{0}", n));
}

}  // namespace

std::string_view name_of(Basis basis) { return basis_names()[static_cast<std::size_t>(basis)]; }

std::vector<std::string_view> surrogate_keys() { return {"surrogate", "degree", "box", "box.VARIABLE"}; }

std::optional<SurrogateRequest> read_surrogate(const Options& options, std::size_t n) {
  const std::optional<std::string> name = options.choice("surrogate", basis_names());
  if (!name) {
    std::vector<std::string> keys = options.keys_starting("box");
    keys.emplace_back("degree");
    for (const std::string& key : keys) options.forbid(key, "belongs to a surrogate; give surrogate= too");
    return std::nullopt;
  }
  const std::optional<std::int64_t> degree = options.integer("degree", 1, std::numeric_limits<std::int64_t>::max());
  if (!degree) throw Error(CONTACT_ERROR_OPTION, "a surrogate needs a degree; add degree=N");
  if (*degree > kMaxDegree) {
    throw Error(CONTACT_ERROR_LIMIT, "degree={} is above the limit of {} for a surrogate; use a smaller box instead",
                *degree, kMaxDegree);
  }
  SurrogateRequest request{static_cast<Basis>(index_among(*name, basis_names(), "surrogate")),
                           static_cast<std::size_t>(*degree),
                           {},
                           options.interval("box")};
  for (const std::string& key : options.keys_starting(kNamedBox)) {
    const std::size_t place = place_named(key, n);
    if (!request.named.emplace(place, *options.interval(key)).second) {
      throw Error(CONTACT_ERROR_OPTION, "the box of {} is given twice", state_name(n, place));
    }
  }
  if (!request.others && request.named.empty()) {
    throw Error(CONTACT_ERROR_OPTION, "a surrogate needs a box; add box=LO:HI, or box.u=LO:HI for one variable");
  }
  return request;
}

}  // namespace contact
