#include "plan/hamiltonian.hpp"

#include "error/error.hpp"
#include "formula/formula.hpp"

namespace contact {
namespace {

Options callback_options(std::string_view text, std::string_view owner, std::vector<std::string_view> keys) {
  keys.emplace_back("thread_safe");
  return {text, owner, keys};
}

void check_lift(const Hamiltonian::Part& part, std::size_t n) {
  if (!part.lift) return;
  Graph graph(n);
  fit_to(*part.lift, part.value(coordinates(graph)));
}

}  // namespace

std::size_t checked_dimension(std::int64_t n) {
  constexpr std::int64_t kMaxDimension = 1'000'000;
  if (n < 1) throw Error(CONTACT_ERROR_ARGUMENT, "n is {}, but a state has at least 1 position", n);
  if (n > kMaxDimension) throw Error(CONTACT_ERROR_LIMIT, "n is {}, and the limit is {}", n, kMaxDimension);
  return static_cast<std::size_t>(n);
}

Expr Hamiltonian::Part::value(const Jet& z) const {
  return callback ? hamiltonian_of(z, *callback) : parse_formula(z.u.graph(), formula);
}

void Hamiltonian::add_formula(std::string_view formula, std::string_view options) {
  Part part{std::string(formula), {}, read_lift(Options(options, "a piece", lift_keys())), {}};
  Graph graph(dimension_);
  parse_formula(graph, formula);
  check_lift(part, dimension_);
  parts_.push_back(std::move(part));
}

void Hamiltonian::add_function(std::string_view kind, contact_function function, void* user, std::string_view options) {
  const Options given = callback_options(options, "a function", lift_keys());
  Part part{{}, Callback(parts_.size() + 1, kind, function, user), read_lift(given), {}};
  part.callback->thread_safe = given.flag("thread_safe");
  check_lift(part, dimension_);
  parts_.push_back(std::move(part));
}

void Hamiltonian::add_method(std::string_view kind, contact_method method, void* user, std::string_view options) {
  const Options given = callback_options(options, "a method", MethodTraits::keys());
  Callback callback(parts_.size() + 1, kind, method, user);
  callback.thread_safe = given.flag("thread_safe");
  parts_.push_back({{}, callback, {}, MethodTraits(given, callback.kind)});
}

}  // namespace contact
