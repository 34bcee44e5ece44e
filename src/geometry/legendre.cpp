#include "geometry/legendre.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "error/error.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/sampler.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxEliminations = 200'000;  // of entries: a full matrix of 100 rows

// ---- Entries

// Replaces one pair of terms A·sin²a + A·cos²a by A. Returns whether there was one.
bool merge_one_circle(Polynomial& polynomial) {
  const std::map<Monomial, double> terms(polynomial.begin(), polynomial.end());
  for (const auto& [monomial, number] : terms) {
    for (const auto& [atom, exponent] : monomial) {
      if (atom.op() != Op::elementary || atom.function() != Elementary::sin || exponent < 2) continue;
      const Monomial rest = monomial / Monomial{{atom, 2}};
      const auto other = terms.find(rest * Monomial{{cos(atom[0]), 2}});
      if (other == terms.end() || std::abs(other->second - number) > 4 * kEpsilon * std::abs(number)) continue;
      polynomial.add(monomial, -number);
      polynomial.add(other->first, -other->second);
      polynomial.add(rest, number);
      return true;
    }
  }
  return false;
}

// Kinetic energies are often written as squares of Cartesian velocities. Multiplied out, they have the same function of
// the state many times, and sin² + cos². Without those, a pendulum gets a constant mass, and so has exact flows.
Expr tidied(Expr entry) {
  constexpr std::size_t kMostTerms = 400;
  if (!entry.depends_on(role::state | role::time)) return entry;
  Graph& graph = entry.graph();
  Polynomial polynomial = expand(entry);
  if (polynomial.size() > kMostTerms) return entry;
  while (merge_one_circle(polynomial)) {
  }
  std::map<Monomial, Vector> coefficients;
  for (const auto& [monomial, number] : polynomial) {
    coefficients[factors_with(monomial, role::state)].push_back(
        number * to_expression(graph, factors_without(monomial, role::state)));
  }
  std::map<Expr, Vector> sharing;
  for (const auto& [monomial, parts] : coefficients)
    sharing[sum(graph, parts)].push_back(to_expression(graph, monomial));
  Vector terms;
  for (const auto& [coefficient, functions] : sharing) terms.push_back(coefficient * sum(graph, functions));
  return sum(graph, terms);
}

// 1/(m·r²) is written as m⁻¹·r⁻², so that the planner sees the factors.
Expr reciprocal(Expr e) {
  Expr product = e.graph().constant(1);
  for (const Expr factor : flatten(e, Op::mul)) product = product / factor;
  return product;
}

// An entry of the matrix, with its values at some trial points. They show what the expression does not: that a pivot
// cancels to zero, or changes its sign. `size` is the value that it would have had with no cancellation.
struct Entry {
  struct Trial {
    double value = 0;
    double size = 0;
  };

  Expr expression;
  std::vector<Trial> trials;

  static bool is_known(Trial trial) { return std::isfinite(trial.size) && trial.size > 0; }
  static bool cancels(Trial trial) { return std::abs(trial.value) <= 1e-13 * trial.size; }

  bool is_zero() const {
    const auto says_zero = [](Trial trial) { return !is_known(trial) || cancels(trial); };
    return expression.is(0) || (std::any_of(trials.begin(), trials.end(), is_known) &&
                                std::all_of(trials.begin(), trials.end(), says_zero));
  }

  bool has_sign(double sign) const {
    return std::any_of(trials.begin(), trials.end(),
                       [sign](Trial trial) { return is_known(trial) && !cancels(trial) && sign * trial.value > 0; });
  }
};

Entry operator*(Entry a, const Entry& b) {
  a.expression = a.expression * b.expression;
  for (std::size_t k = 0; k < a.trials.size(); ++k) {
    a.trials[k] = {a.trials[k].value * b.trials[k].value, a.trials[k].size * b.trials[k].size};
  }
  return a;
}

Entry operator-(Entry a, const Entry& b) {
  a.expression = a.expression - b.expression;
  for (std::size_t k = 0; k < a.trials.size(); ++k) {
    const double value = a.trials[k].value - b.trials[k].value;
    a.trials[k] = {value, a.trials[k].size + std::abs(b.trials[k].value)};
  }
  return a;
}

// A trial at which the divisor cancels says nothing from here on.
Entry reciprocal(Entry a) {
  a.expression = reciprocal(a.expression);
  for (Entry::Trial& trial : a.trials) {
    const double value = Entry::cancels(trial) ? std::numeric_limits<double>::quiet_NaN() : 1 / trial.value;
    trial = {value, std::abs(value)};
  }
  return a;
}

// ---- The matrix

// A symmetric matrix with a right-hand side y, from which rows are eliminated.
class Elimination {
 public:
  Elimination(Graph& graph, Vector y) : graph_(graph), y_(std::move(y)), rows_(y_.size()) {}

  void set(std::size_t i, std::size_t j, Expr entry) {
    if (entry.is(0)) return;
    rows_[i][j].expression = rows_[j][i].expression = entry;
    is_diagonal_ = is_diagonal_ && i == j;
  }

  // Returns ½ y·M⁻¹y, or else sets `singular` to a row that has become zero.
  Expr run(Vector& pivots, std::optional<std::size_t>& singular) {
    if (!is_diagonal_) make_trials();
    std::vector<std::size_t> left(rows_.size());
    for (std::size_t i = 0; i < left.size(); ++i) left[i] = i;
    is_done_.assign(rows_.size(), false);
    while (!left.empty() && !singular) {
      if (!eliminate_single_rows(left, pivots)) singular = eliminate_any(left.front(), pivots);
      left.erase(std::remove_if(left.begin(), left.end(), [this](std::size_t i) { return is_done_[i]; }), left.end());
    }
    return sum(graph_, squares_);
  }

 private:
  // The points have positive parameters, and sizes from tiny to huge, since the units are not known.
  void make_trials() {
    constexpr std::array<double, 12> kScales{1, 1, 1, 1, 0.1, 10, 1e-3, 1e3, 1e-7, 1e7, 1e-14, 1e14};
    Vector entries;
    for (const auto& row : rows_) {
      for (const auto& entry : row) entries.push_back(entry.second.expression);
    }
    const Vector symbols = symbols_in(entries, role::any);
    Sampler<double> sampler(entries, symbols);
    double count = 0;
    const auto random = [&count] {  // the fractional parts of k² times the golden ratio
      ++count;
      return std::fmod(count * count * 0.6180339887498949, 1);
    };
    for (trials_ = 0; trials_ < 2 * kScales.size(); ++trials_) {
      std::vector<double> point;
      for (const Expr symbol : symbols) {
        const double sign = trials_ % 2 == 1 && random() < 0.5 ? -1 : 1;
        point.push_back(std::exp(2 * random() - 1) *
                        (symbol.roles() == role::parameter ? 1 : sign * kScales[trials_ / 2]));
      }
      const std::vector<double> values = sampler(point);
      auto value = values.begin();
      for (auto& row : rows_) {
        for (auto& entry : row) {
          entry.second.trials.push_back({*value, std::abs(*value)});
          ++value;
        }
      }
    }
  }

  Entry at(std::size_t i, std::size_t j) const {
    const auto found = rows_[i].find(j);
    return found != rows_[i].end() ? found->second : zero();
  }

  Entry zero() const { return {graph_.constant(0), std::vector<Entry::Trial>(trials_)}; }

  // Eliminates the shortest rows whose pivots keep their sign, but no two that are coupled. So every other row of a
  // chain goes at once, and the expression stays shallow. Returns whether there was any.
  bool eliminate_single_rows(const std::vector<std::size_t>& left, Vector& pivots) {
    std::vector<std::size_t> fit;
    std::size_t shortest = rows_.size();
    for (const std::size_t i : left) {
      const Entry pivot = at(i, i);
      if (pivot.is_zero() || (rows_[i].size() > 1 && pivot.has_sign(1) && pivot.has_sign(-1))) continue;
      fit.push_back(i);
      shortest = std::min(shortest, rows_[i].size());
    }
    std::set<std::size_t> touched;
    for (const std::size_t i : fit) {
      if (rows_[i].size() > shortest + 1 || touched.count(i) != 0) continue;
      for (const auto& entry : rows_[i]) touched.insert(entry.first);
      pivots.push_back(at(i, i).expression);
      eliminate({i}, {{reciprocal(at(i, i))}});
    }
    return !fit.empty();
  }

  // An indefinite matrix, such as that of L = x'·y', may have no such row. Two coupled rows then go together.
  std::optional<std::size_t> eliminate_any(std::size_t i, Vector& pivots) {
    for (const auto& [column, coupling] : rows_[i]) {
      const std::size_t j = column;
      const Entry determinant = at(i, i) * at(j, j) - coupling * coupling;
      if (j == i || coupling.is_zero() || determinant.is_zero()) continue;
      const Entry scale = reciprocal(determinant);
      const Entry across = (zero() - coupling) * scale;
      pivots.push_back(determinant.expression);
      eliminate({i, j}, {{at(j, j) * scale, across}, {across, at(i, i) * scale}});
      return std::nullopt;
    }
    if (at(i, i).is_zero()) return i;
    pivots.push_back(at(i, i).expression);
    eliminate({i}, {{reciprocal(at(i, i))}});
    return std::nullopt;
  }

  // Eliminates the rows of a block, whose inverse is given.
  void eliminate(const std::vector<std::size_t>& block, const std::vector<std::vector<Entry>>& inverse) {
    std::set<std::size_t> others;
    for (const std::size_t i : block) is_done_[i] = true;
    for (const std::size_t i : block) {
      for (const auto& entry : rows_[i]) {
        if (!is_done_[entry.first]) others.insert(entry.first);
      }
    }
    work_ += block.size() * block.size() * others.size() * (others.size() + 1) / 2;
    if (work_ > kMaxEliminations) {
      throw Error(CONTACT_ERROR_LIMIT,
                  "the mass matrix of L couples so many velocities that its inverse needs more "
                  "than {} operations; give H instead",
                  kMaxEliminations);
    }
    for (std::size_t a = 0; a < block.size(); ++a) {
      for (std::size_t b = 0; b < block.size(); ++b) {
        if (inverse[a][b].expression.is(0)) continue;
        squares_.push_back(inverse[a][b].expression / 2 * (y_[block[a]] * y_[block[b]]));
        for (const std::size_t i : others) {
          const Entry share = at(i, block[a]) * inverse[a][b];
          y_[i] = y_[i] - share.expression * y_[block[b]];
          for (auto j = others.find(i); j != others.end(); ++j) {
            rows_[*j][i] = rows_[i][*j] = at(i, *j) - share * at(block[b], *j);
          }
        }
      }
    }
    for (const std::size_t i : others) {
      for (const std::size_t gone : block) rows_[i].erase(gone);
    }
  }

  Graph& graph_;
  Vector y_;
  std::vector<std::map<std::size_t, Entry>> rows_;
  std::vector<bool> is_done_;
  Vector squares_;
  bool is_diagonal_ = true;
  std::size_t trials_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

Legendre legendre_transform(Expr lagrangian, const Vector& velocities) {
  Graph& graph = lagrangian.graph();
  const auto row_of = [&velocities](Expr velocity) {
    return static_cast<std::size_t>(std::lower_bound(velocities.begin(), velocities.end(), velocity) -
                                    velocities.begin());
  };
  const std::map<Monomial, Expr> coefficients = coefficients_in(lagrangian, role::momentum);
  Legendre result;
  Vector y = velocities;
  for (const auto& [monomial, coefficient] : coefficients) {
    const Expr linear = total_degree(monomial) == 1 ? tidied(coefficient) : graph.constant(0);
    if (linear.is(0)) continue;
    y[row_of(monomial[0].first)] = monomial[0].first - linear;
    result.has_linear_terms = true;
  }
  Elimination matrix(graph, std::move(y));
  for (const auto& [monomial, coefficient] : coefficients) {
    if (total_degree(monomial) != 2) continue;
    matrix.set(row_of(monomial.front().first), row_of(monomial.back().first),
               tidied(monomial.size() == 1 ? 2 * coefficient : coefficient));
  }
  std::optional<std::size_t> singular;
  result.hamiltonian = matrix.run(result.pivots, singular);
  if (singular) return {velocities[*singular], {}, {}};
  if (const auto rest = coefficients.find({}); rest != coefficients.end()) {
    Vector terms = flatten(rest->second, Op::add);
    for (Expr& term : terms) term = -term;
    result.hamiltonian = result.hamiltonian + sum(graph, terms);
  }
  return result;
}

}  // namespace contact
