#include "formula/lagrangian.hpp"

#include <algorithm>
#include <vector>

#include "geometry/jet.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/sampler.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

class Transform {
 public:
  Transform(Graph& graph, Loops* loops, Reading terms)
      : graph_(graph),
        loops_(loops),
        model_(*graph.vocabulary().model),
        reader_(graph, {loops, nullptr, {}, true, terms}) {}

  Legendre run() {
    const Expr lagrangian = reader_.read(*model_.main().body, model_.source());
    if (loops_ != nullptr) return with_loops(lagrangian);
    Vector velocities;
    for (std::size_t i = 0; i < graph_.dimension(); ++i) velocities.push_back(graph_.symbol(role::momentum, i));
    std::sort(velocities.begin(), velocities.end());
    Legendre result = legendre_transform(checked(lagrangian), velocities);
    if (!result.undetermined) return result;
    const Vector mentioned = symbols_in({lagrangian}, role::momentum);
    throw singular(result.undetermined->index(),
                   std::binary_search(mentioned.begin(), mentioned.end(), *result.undetermined));
  }

 private:
  // If the degree is too high, the error names the smallest part of the text where it is.
  Expr checked(Expr lagrangian) const {
    const auto is_too_high = [](Expr e) { return polynomial_degree(e, role::momentum) > 2; };
    if (!is_too_high(lagrangian)) return lagrangian;
    Span where = model_.main().body->span;
    for (std::optional<Expr> e = lagrangian; e;) {
      where = reader_.origin_of(*e).value_or(where);
      const Expr whole = *std::exchange(e, std::nullopt);
      for (std::size_t i = 0; i < whole.arity() && !e; ++i) {
        if (is_too_high(whole[i])) e = whole[i];
      }
    }
    throw model_.source().error(
        where.begin, fmt::format("L must be quadratic in the velocities, and \"{}\" is not. For any other L, "
                                 "do the Legendre transform yourself and give H",
                                 model_.source().shown(where)));
  }

  SingularMass singular(std::size_t position, bool is_mentioned) const {
    const std::string name = graph_.vocabulary().position(position);
    const std::string cause =
        is_mentioned
            ? fmt::format(
                  "the momenta do not determine {}'. L needs a term in its square that is independent of the "
                  "other velocities; a constraint must be solved first",
                  name)
            : fmt::format("L does not depend on the velocity of {0}. That is written with a prime, as {0}'", name);
    return SingularMass(model_.source().error(model_.main().head.begin, "the mass matrix is singular, since " + cause));
  }

  // The terms of the long sums are independent of one another, so each body is transformed alone.
  Legendre with_loops(Expr lagrangian) {
    Vector moving;
    for (const Expr sum : Loops::sums_in({lagrangian})) {
      const std::vector<Loops::Term> terms = loops_->terms_of(sum);
      const auto has_velocity = [](const Loops::Term& term) { return term.body.depends_on(role::momentum); };
      if (std::any_of(terms.begin(), terms.end(), has_velocity)) moving.push_back(sum);
    }
    std::vector<Loops::Term> parts{
        {{}, substitute({lagrangian}, moving, Vector(moving.size(), graph_.constant(0))).front()}};
    const Vector factors = gradient(lagrangian, moving);
    for (std::size_t i = 0; i < moving.size(); ++i) {
      if (factors[i].depends_on(role::momentum | role::tangent)) throw coupled();
      for (const Loops::Term& term : loops_->terms_of(moving[i])) add(parts, {term.ranges, factors[i] * term.body});
    }

    std::vector<bool> is_covered(graph_.dimension());
    Legendre result;
    Vector terms;
    for (const Loops::Term& part : parts) {
      const Vector velocities = symbols_in({checked(part.body)}, role::momentum);
      loops_->for_each_place({part.ranges, sum(graph_, velocities)}, [&](std::size_t place) {
        if (is_covered[place - graph_.dimension() - 1]) throw coupled();
        is_covered[place - graph_.dimension() - 1] = true;
      });
    }
    for (const Loops::Term& part : parts) {
      const Legendre one = legendre_transform(part.body, symbols_in({part.body}, role::momentum));
      if (one.undetermined) throw coupled();  // Written out, it gets the error that names the velocity.
      terms.push_back(loops_->sum_of({part.ranges, one.hamiltonian}));
      result.has_linear_terms = result.has_linear_terms || one.has_linear_terms;
    }
    const auto missing = std::find(is_covered.begin(), is_covered.end(), false);
    if (missing != is_covered.end()) throw singular(static_cast<std::size_t>(missing - is_covered.begin()), false);
    result.hamiltonian = sum(graph_, terms);
    return result;
  }

  // Adds the term to the part that has the same ranges, if there is one.
  void add(std::vector<Loops::Term>& parts, const Loops::Term& term) {
    for (Loops::Term& part : parts) {
      if (const std::optional<Expr> body = loops_->body_over(part.ranges, term)) {
        part.body = part.body + *body;
        return;
      }
    }
    parts.push_back(term);
  }

  static Error coupled() { return {CONTACT_ERROR_UNSUPPORTED, "the mass matrix couples the terms of a sum"}; }

  Graph& graph_;
  Loops* loops_;
  const Statements& model_;
  Reader reader_;
};

}  // namespace

Legendre transform_lagrangian(Graph& graph, Loops* loops, Reading terms) {
  return Transform(graph, loops, terms).run();
}

bool has_lagrangian(const Vocabulary& vocabulary) { return vocabulary.model && vocabulary.model->is_lagrangian(); }

bool has_momentum_at_rest(const SharedVocabulary& vocabulary) {
  try {
    Loops loops(vocabulary);
    return transform_lagrangian(loops.graph(), &loops, Reading::moving).has_linear_terms;
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    Graph graph(vocabulary);
    return transform_lagrangian(graph, nullptr, Reading::moving).has_linear_terms;
  }
}

// A pivot counts as zero if it is within the rounding of its terms.
bool is_mass_singular(const Graph& graph, const std::vector<double>& parameters, double t, const double* state) {
  constexpr std::size_t kMostExamined = 1000;
  if (!has_lagrangian(graph.vocabulary()) || graph.dimension() > kMostExamined) return false;
  Graph own(graph.shared_vocabulary());
  const Vector pivots = transform_lagrangian(own, nullptr, Reading::moving).pivots;
  Vector margins;
  for (const Expr pivot : pivots) {
    Vector sizes = flatten(pivot, Op::add);
    for (Expr& size : sizes) size = abs(size);
    margins.push_back(abs(pivot) - 8 * kEpsilon * sum(own, sizes));
  }
  const Vector symbols = symbols_in(margins, role::any);
  std::vector<double> point;
  for (const Expr symbol : symbols) {
    if (symbol.roles() == role::parameter) {
      point.push_back(parameters[graph.parameter_indices().at(own.parameters()[symbol.index()])]);
    } else {
      point.push_back(symbol.roles() == role::time ? t : state[place_of(symbol)]);
    }
  }
  const std::vector<double> values = Sampler<double>(margins, symbols)(point);
  return std::any_of(values.begin(), values.end(), [](double margin) { return margin <= 0; });
}

}  // namespace contact
