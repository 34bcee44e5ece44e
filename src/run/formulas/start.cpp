#include "run/formulas/start.hpp"

#include <algorithm>
#include <cmath>

#include "formula/advice.hpp"
#include "formula/lagrangian.hpp"
#include "run/formulas/momenta.hpp"

namespace contact {
namespace {

// A variable of the state, or the velocity of a position.
struct Meaning {
  std::size_t place;
  bool is_velocity;
};

Meaning meaning_of(std::string_view name, Graph& graph) {
  const Vocabulary& vocabulary = graph.vocabulary();
  const SourceText source{name};
  std::string advice;
  try {
    const Syntax tree = parse_syntax(source, source.whole(), vocabulary);
    Reader reader(graph, {nullptr, nullptr, [&graph](std::size_t place) { return graph.symbol(role::local, place); }});
    const Expr e = reader.read(tree, source);
    if (e.op() == Op::symbol && (tree.kind == Syntax::Kind::name || tree.kind == Syntax::Kind::element)) {
      if (e.roles() == role::local && e.index() < vocabulary.n) return {e.index(), true};
      if (e.depends_on(role::position | role::action | role::momentum)) return {place_of(e), false};
      if (e.roles() == role::parameter) advice = advice_on_parameter(tree.name, graph);
    }
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw;
  }
  throw Error(CONTACT_ERROR_ARGUMENT, "\"{}\" is not a variable; they are {}, and velocities such as {}'{}",
              excerpt(name), vocabulary.variables(), vocabulary.position(0), advice.empty() ? "" : "; " + advice);
}

std::vector<Meaning> meanings_of(std::string_view names, const SharedVocabulary& vocabulary) {
  Graph graph(vocabulary);
  const std::size_t n = vocabulary->n;
  std::vector<Meaning> meanings;
  std::vector<std::optional<bool>> is_velocity(2 * n + 1);  // of what has been given for each variable
  for (std::size_t begin = 0; begin <= names.size() && !names.empty();) {
    const std::string_view name = names.substr(begin, names.find(';', begin) - begin);
    begin += name.size() + 1;
    const Meaning named = meanings.emplace_back(meaning_of(name, graph));
    const std::size_t place = named.is_velocity ? n + 1 + named.place : named.place;
    if (is_velocity[place] == named.is_velocity)
      throw Error(CONTACT_ERROR_ARGUMENT, "{} is given twice", excerpt(name));
    if (is_velocity[place]) {
      throw Error(CONTACT_ERROR_ARGUMENT, "both {} and {}' are given, but one follows from the other",
                  vocabulary->variable(place), vocabulary->position(place - n - 1));
    }
    is_velocity[place] = named.is_velocity;
  }
  return meanings;
}

// The positions whose momenta follow from their velocities, in ascending order.
std::vector<std::size_t> by_velocity(const std::vector<Meaning>& meanings, const Hamiltonian& hamiltonian) {
  const std::size_t n = hamiltonian.dimension();
  std::vector<std::size_t> positions;
  bool has_momentum = false;
  for (const Meaning& named : meanings) {
    has_momentum = has_momentum || named.place > n;
    if (named.is_velocity) positions.push_back(named.place);
  }
  std::sort(positions.begin(), positions.end());
  if (has_momentum || (positions.empty() && !has_lagrangian(*hamiltonian.vocabulary()))) return positions;
  if (positions.empty() && hamiltonian.parts().size() == 1 && !has_momentum_at_rest(hamiltonian.vocabulary()))
    return {};
  positions.resize(n);
  for (std::size_t i = 0; i < n; ++i) positions[i] = i;
  return positions;
}

}  // namespace

std::vector<double> states_from(std::string_view names, const double* values, std::int64_t length, double t,
                                std::optional<std::size_t> count, const Hamiltonian& hamiltonian, const Plan& plan,
                                const Parameters& parameters) {
  const std::size_t members = count.value_or(1);
  const std::vector<Meaning> meanings = meanings_of(names, hamiltonian.vocabulary());
  if (length != static_cast<std::int64_t>(meanings.size() * members)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but there are {} names{}", length, meanings.size(),
                members == 1 ? "" : fmt::format(" and {} members", members));
  }
  if (!std::isfinite(t)) throw Error(CONTACT_ERROR_ARGUMENT, "the time must be finite, but t is {}", t);
  const Vocabulary& vocabulary = *hamiltonian.vocabulary();
  const std::size_t n = vocabulary.n;
  std::optional<Momenta> momenta;
  if (std::vector<std::size_t> positions = by_velocity(meanings, hamiltonian); !positions.empty()) {
    parameters.require_all();
    momenta.emplace(std::move(positions), hamiltonian, plan);
  }

  std::vector<double> states(members * (2 * n + 1));
  std::vector<double> velocities(n);
  for (std::size_t member = 0; member < members; ++member) {
    const auto whose = [&] { return members == 1 ? "" : fmt::format(" of member {} (from 0)", member); };
    double* state = &states[member * (2 * n + 1)];
    for (const Meaning& named : meanings) {
      if (!std::isfinite(*values)) {
        throw Error(CONTACT_ERROR_ARGUMENT, "a start must be finite, but {}{}{} is {}",
                    vocabulary.variable(named.place), named.is_velocity ? "'" : "", whose(), *values);
      }
      (named.is_velocity ? velocities.data() : state)[named.place] = *values++;
    }
    const std::optional<std::size_t> failed =
        momenta ? momenta->solve(t, velocities, parameters.values(), member, state) : std::nullopt;
    const bool looks_at_mass = failed || (!count && parameters.are_set());
    if (looks_at_mass && is_mass_singular(plan.graph(), parameters.of_member(member), t, state)) {
      throw Error(CONTACT_ERROR_SINGULAR, "at the start{}, {}", whose(), kSingularMass);
    }
    if (failed) {
      throw Error(CONTACT_ERROR_ARGUMENT,
                  "no momentum was found that gives {}' = {} at the start{}. If the equations make u the velocity, "
                  "as p*u does, give u instead. Otherwise check that H is defined there and allows this velocity, or "
                  "give {}",
                  vocabulary.position(*failed), velocities[*failed], whose(), vocabulary.momentum(*failed));
    }
  }
  return states;
}

}  // namespace contact
