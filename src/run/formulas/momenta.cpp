#include "run/formulas/momenta.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include "symbolic/derivative.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr std::size_t kMostVelocities = 200'000;
constexpr std::size_t kMostCoupled = 500;

Error too_many(std::size_t limit, std::string_view which) {
  return {CONTACT_ERROR_LIMIT, "momenta are found for at most {} velocities{}; give the start with momenta", limit,
          which};
}

std::string velocities_of(const std::vector<std::size_t>& positions, const Vocabulary& vocabulary) {
  if (positions.size() > kMostVelocities) throw too_many(kMostVelocities, "");
  std::string text;
  for (const std::size_t i : positions) text += (text.empty() ? "" : ";") + vocabulary.position(i) + "'";
  return text;
}

}  // namespace

Momenta::Momenta(std::vector<std::size_t> positions, const Hamiltonian& hamiltonian, const Plan& plan)
    : n_(hamiltonian.dimension()),
      positions_(std::move(positions)),
      scope_(velocities_of(positions_, *hamiltonian.vocabulary()), hamiltonian, plan),
      tape_(with_slopes()),
      scope_evaluator_(scope_),
      evaluator_(tape_.tape),
      record_(plan.record_size()),
      misses_(positions_.size()),
      sizes_(positions_.size()),
      step_(positions_.size()) {
  find_blocks();
}

BoundTape Momenta::with_slopes() {
  Vector outputs = scope_.roots();
  for (std::size_t row = 0; row < positions_.size(); ++row) {
    Vector unknowns;
    for (const Expr p : symbols_in({outputs[row]}, role::momentum)) {
      const auto found = std::lower_bound(positions_.begin(), positions_.end(), p.index());
      if (found == positions_.end() || *found != p.index()) continue;
      unknowns.push_back(p);
      slopes_.push_back({row, static_cast<std::size_t>(found - positions_.begin())});
    }
    if (unknowns.size() > kMostCoupled) throw too_many(kMostCoupled, " that are coupled");
    for (const Expr slope : gradient(outputs[row], unknowns)) outputs.push_back(slope);
  }
  return scope_.bind(outputs);
}

// Each unknown points to another of its block, and the last in that line stands for the block.
void Momenta::find_blocks() {
  std::vector<std::size_t> next(positions_.size());
  std::iota(next.begin(), next.end(), 0);
  const auto last_of = [&next](std::size_t i) {
    while (next[i] != i) i = next[i] = next[next[i]];
    return i;
  };
  for (const Slope& entry : slopes_) next[last_of(entry.row)] = last_of(entry.column);
  std::map<std::size_t, Block> blocks;
  for (std::size_t i = 0; i < next.size(); ++i) {
    std::vector<std::size_t>& unknowns = blocks[last_of(i)].unknowns;
    if (unknowns.size() == kMostCoupled) throw too_many(kMostCoupled, " that are coupled");
    place_in_block_.push_back(unknowns.size());
    unknowns.push_back(i);
  }
  for (std::size_t i = 0; i < slopes_.size(); ++i) blocks[last_of(slopes_[i].row)].slopes.push_back(i);
  for (auto& entry : blocks) blocks_.push_back(std::move(entry.second));
}

// The largest error of a velocity beside the size of its terms, and the unknown that has it.
std::pair<double, std::size_t> Momenta::worst_miss(const std::vector<double>& velocities) {
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    misses_[i] = *evaluator_.output(i) - velocities[positions_[i]];
    sizes_[i] = std::abs(velocities[positions_[i]]);
  }
  for (std::size_t i = 0; i < slopes_.size(); ++i) {
    const double p = momentum(slopes_[i].column);
    sizes_[slopes_[i].row] += p == 0 ? 0 : std::abs(slope(i) * p);
  }
  std::pair<double, std::size_t> worst{0, 0};
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    if (!std::isfinite(misses_[i] + sizes_[i])) return {std::numeric_limits<double>::infinity(), i};
    if (misses_[i] != 0) worst = std::max(worst, {std::abs(misses_[i]) / (sizes_[i] + std::abs(misses_[i])), i});
  }
  return worst;
}

// The rows are scaled by the roots of the diagonal, so that the choice of pivots does not depend on the units.
void Momenta::find_step(const Block& block) {
  const auto size = static_cast<Eigen::Index>(block.unknowns.size());
  const auto index = [this](std::size_t unknown) { return static_cast<Eigen::Index>(place_in_block_[unknown]); };
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  Eigen::VectorXd right(size);
  for (const std::size_t i : block.slopes) matrix(index(slopes_[i].row), index(slopes_[i].column)) = slope(i);
  for (const std::size_t unknown : block.unknowns) {
    const Eigen::Index i = index(unknown);
    const double scale = matrix(i, i) == 0 ? 1 : std::sqrt(std::abs(matrix(i, i)));
    matrix.row(i) /= scale;
    right(i) = -misses_[unknown] / scale;
  }
  if (!(right.array() == 0).all()) right = matrix.partialPivLu().solve(right).eval();
  for (const std::size_t unknown : block.unknowns) step_[unknown] = right(index(unknown));
}

// A step that leaves the domain of H is halved. Where rounding keeps the error from falling, a small one is accepted.
std::optional<std::size_t> Momenta::solve(double t, const std::vector<double>& velocities,
                                          const ParameterValues& parameters, std::size_t member, double* state) {
  constexpr int kMostIterations = 300;
  constexpr double kWithinRounding = 1e-11;
  std::copy_n(state, 2 * n_ + 1, record_.begin());
  std::fill(step_.begin(), step_.end(), 0);
  scope_evaluator_.load(parameters, member);
  double before = std::numeric_limits<double>::infinity();
  for (int iteration = 0;; ++iteration) {
    scope_evaluator_.run(tape_, evaluator_, {t, record_.data()});
    const auto [miss, unknown] = worst_miss(velocities);
    if (miss <= kEpsilon || (miss < kWithinRounding && miss > before / 2)) break;
    if (iteration == kMostIterations) return positions_[unknown];
    before = miss;
    if (std::isfinite(miss)) {
      for (const Block& block : blocks_) find_step(block);
    }
    for (std::size_t i = 0; i < step_.size(); ++i) {
      if (!std::isfinite(step_[i])) return positions_[i];
      momentum(i) += std::isfinite(miss) ? step_[i] : -(step_[i] /= 2);
    }
  }
  std::copy_n(record_.begin(), 2 * n_ + 1, state);
  return std::nullopt;
}

}  // namespace contact
