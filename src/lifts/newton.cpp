#include "lifts/newton.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "lifts/lu.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

using Column = std::vector<double>;

constexpr double kLeastUnit = 1e-150;  // so that the quotient of two of them does not overflow
constexpr int kMaxNewtonSteps = 40;
constexpr int kMaxHalvings = 12;
constexpr std::size_t kManyUnknowns = 100;  // a Jacobian then costs far more than the iteration that came before it

// NaN if any element is.
double largest(const Column& values) {
  double most = 0;
  for (const double value : values) most = std::abs(value) > most || std::isnan(value) ? std::abs(value) : most;
  return most;
}

}  // namespace

class Newton::Workspace {
 public:
  Workspace(Equations form, const std::vector<std::size_t>& groups)
      : form_(form),
        groups_(groups),
        size_(groups.size()),
        lu_(size_ <= kMaxUnknowns ? size_ : 0),
        y_(size_),
        residual_(size_),
        sizes_(size_),
        noise_(size_),
        step_(size_),
        trial_(size_),
        trial_residual_(size_),
        trial_step_(size_),
        excess_(size_),
        scaled_(size_) {}

  contact_status solve(const Frame& frame, std::size_t lane) {
    frame_ = &frame;
    lane_ = lane;
    for (std::size_t i = 0; i < size_; ++i) y_[i] = frame.variables[frame.at(i, lane)];
    contact_status status = evaluate(y_, residual_) ? iterate() : CONTACT_ERROR_NOT_FINITE;
    if (status == CONTACT_ERROR_NO_CONVERGENCE && form_ == Equations::fixed_point && settles_in_noise()) {
      status = CONTACT_OK;
    }
    for (std::size_t i = 0; i < size_; ++i) frame.variables[frame.at(i, lane)] = y_[i];
    return status;
  }

 private:
  contact_status iterate() {
    if (form_ == Equations::fixed_point && size_ > kManyUnknowns && is_explained_by_rounding()) return CONTACT_OK;
    if (size_ > kMaxUnknowns) return CONTACT_ERROR_NO_CONVERGENCE;
    for (int iteration = 0; iteration < kMaxNewtonSteps; ++iteration) {
      measure_groups();
      if (!fill_jacobian()) break;
      const int sign = lu_.factor();
      if (sign == 0) return CONTACT_ERROR_SINGULAR;
      solve_linear(residual_, step_);

      bool solved = true;
      for (std::size_t i = 0; i < size_; ++i) {
        solved = solved && (std::abs(residual_[i]) <= noise_[i] || std::abs(step_[i]) <= 4 * kEpsilon * sizes_[i]);
      }
      if (solved) {
        for (std::size_t i = 0; i < size_; ++i) y_[i] -= step_[i];
        // On the way from h = 0 to a root with a negative determinant, the equations were singular.
        return form_ == Equations::fixed_point && sign < 0 ? CONTACT_ERROR_SINGULAR : CONTACT_OK;
      }
      if (!take_damped_step()) break;
    }
    return CONTACT_ERROR_NO_CONVERGENCE;
  }

  // Whether the residual is finite.
  bool evaluate(const Column& y, Column& residual) const {
    for (std::size_t i = 0; i < size_; ++i) frame_->variables[frame_->at(i, lane_)] = y[i];
    frame_->run_inner();
    for (std::size_t i = 0; i < size_; ++i) {
      const double output = frame_->outputs[i][lane_];
      residual[i] = form_ == Equations::fixed_point ? y[i] - output : output;
    }
    return std::isfinite(largest(residual));
  }

  double guess(std::size_t i) const { return frame_->arguments[frame_->at(i, lane_)]; }

  // The size of an unknown is the largest in its group, at the guess or now.
  void measure_groups() {
    Column& of_group = trial_;
    std::fill(of_group.begin(), of_group.end(), 0);
    for (std::size_t i = 0; i < size_; ++i) {
      of_group[groups_[i]] = std::max({of_group[groups_[i]], std::abs(guess(i)), std::abs(y_[i])});
    }
    for (std::size_t i = 0; i < size_; ++i) {
      sizes_[i] = of_group[groups_[i]] > 0 ? std::max(of_group[groups_[i]], kNearUnderflow) : 0;
    }
  }

  // Also finds how much of each residual the rounding of the unknowns explains.
  bool fill_jacobian() {
    const double root_epsilon = std::sqrt(kEpsilon);
    std::fill(noise_.begin(), noise_.end(), 0);
    trial_ = y_;
    for (std::size_t j = 0; j < size_; ++j) {
      // An unknown that happens to be tiny, or zero, needs a larger shift, or no equation would notice.
      for (double shift = root_epsilon * std::max(sizes_[j], kNearUnderflow);; shift *= 1e4) {
        trial_[j] = y_[j] + shift;
        if (!evaluate(trial_, trial_residual_)) return false;
        if (is_noticed(j) || shift >= 1 / kNearUnderflow) break;
      }
      for (std::size_t i = 0; i < size_; ++i) {
        const double slope = (trial_residual_[i] - residual_[i]) / (trial_[j] - y_[j]);
        lu_.at(i, j) = slope / unit_of(i);
        noise_[i] += 2 * kEpsilon * std::abs(slope) * sizes_[j];
      }
      trial_[j] = y_[j];
    }
    return true;
  }

  // Each equation of a fixed point is divided by a power of two near its size, so that the units choose no pivot.
  double unit_of(std::size_t i) const {
    const double size = std::max({sizes_[i], std::abs(residual_[i]), kLeastUnit});
    return form_ == Equations::fixed_point ? std::ldexp(1, std::ilogb(size)) : 1;
  }

  void solve_linear(const Column& right_side, Column& solution) {
    for (std::size_t i = 0; i < size_; ++i) scaled_[i] = right_side[i] / unit_of(i);
    lu_.solve(scaled_.data(), solution.data());
  }

  // Whether the shift of an unknown shows in the trial's residual: for a fixed point, in its own equation.
  bool is_noticed(std::size_t unknown) const {
    for (std::size_t i = 0; i < size_; ++i) {
      const bool shows = std::abs(trial_residual_[i] - residual_[i]) > 1e-11 * std::abs(residual_[i]);
      if (shows && (i == unknown || form_ == Equations::residual)) return true;
    }
    return false;
  }

  // The length of Newton's step for what a residual has beyond its noise, relative to the unknowns.
  double distance_left(const Column& residual) {
    for (std::size_t i = 0; i < size_; ++i) excess_[i] = std::abs(residual[i]) > noise_[i] ? residual[i] : 0;
    solve_linear(excess_, trial_step_);
    double norm = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (const double size = sizes_[i] + std::abs(step_[i]); size > 0) norm += std::abs(trial_step_[i]) / size;
    }
    return norm;
  }

  // Halves the step until the step after it, with the same Jacobian, would be shorter (Deuflhard's test).
  bool take_damped_step() {
    const double before = distance_left(residual_);
    for (int halvings = 0; halvings <= kMaxHalvings; ++halvings) {
      for (std::size_t i = 0; i < size_; ++i) trial_[i] = y_[i] - std::ldexp(step_[i], -halvings);
      if (!evaluate(trial_, trial_residual_) || distance_left(trial_residual_) >= before) continue;
      y_.swap(trial_);
      residual_.swap(trial_residual_);
      return true;
    }
    return false;
  }

  // In a chain with x[i] near i·a, the rounding of the positions moves the forces by far more than their own rounding.
  // To see by how much without a Jacobian, this moves every unknown by one rounding, with signs that follow no pattern.
  bool is_explained_by_rounding() {
    constexpr double kMargin = 4;
    std::minstd_rand signs;  // its seed is fixed, so every run gives the same result
    for (std::size_t i = 0; i < size_; ++i) trial_[i] = y_[i] + y_[i] * (signs() % 2 == 0 ? kEpsilon : -kEpsilon);
    if (!evaluate(trial_, trial_residual_)) return false;
    Column& of_group = noise_;
    std::fill(of_group.begin(), of_group.end(), 0);
    for (std::size_t i = 0; i < size_; ++i) {
      of_group[groups_[i]] = std::max(of_group[groups_[i]], std::abs(trial_residual_[i] - residual_[i]));
    }
    for (std::size_t i = 0; i < size_; ++i) {
      if (std::abs(residual_[i]) > kMargin * of_group[groups_[i]]) return false;
    }
    return true;
  }

  // Where H itself cancels, as exp(x) − x does near x = 0, its rounding is that of numbers near 1 however small the
  // unknowns are. The equations are then a staircase, and may have no exact root. Plain iteration circles round one of
  // the stairs, and nothing could come nearer. Smooth equations that it fails to solve have no such stair.
  //
  // An iteration that runs away finds stairs too, in the rounding of its own huge numbers. So it must stay near the
  // guess.
  bool settles_in_noise() {
    constexpr int kFirstRounds = 2;
    constexpr int kRounds = 100;
    constexpr int kLooks = 32;
    constexpr double kMostGrowth = 1000;
    Column& early_sizes = noise_;
    for (int round = 0; round < kRounds + kLooks && evaluate(y_, residual_); ++round) {
      measure_groups();
      if (round == 0) std::fill(early_sizes.begin(), early_sizes.end(), 0);
      for (std::size_t i = 0; i < size_; ++i) {
        if (round <= kFirstRounds || early_sizes[i] == 0) early_sizes[i] = std::max(early_sizes[i], sizes_[i]);
        if (sizes_[i] > kMostGrowth * early_sizes[i]) return false;
      }
      if (largest(residual_) == 0 || (round >= kRounds && crosses_stair())) return true;
      for (std::size_t i = 0; i < size_; ++i) y_[i] -= residual_[i];
    }
    return false;
  }

  // Whether Φ jumps by about the size of the residual on the way to the next iterate. Halving closes in on the jump.
  bool crosses_stair() {
    constexpr int kHalvings = 40;
    Column& at_low = step_;
    Column& at_high = trial_step_;
    const auto jump = [this](const Column& a, const Column& b) {
      double most = 0;
      for (std::size_t i = 0; i < size_; ++i)
        most = std::max(most, std::abs(a[i] - b[i]) / (sizes_[i] + kNearUnderflow));
      return most;
    };
    // It gives Φ less the present y.
    const auto evaluate_at = [this](double share, Column& update) {
      for (std::size_t i = 0; i < size_; ++i) trial_[i] = y_[i] - share * residual_[i];
      if (!evaluate(trial_, update)) return false;
      for (std::size_t i = 0; i < size_; ++i) update[i] = (trial_[i] - y_[i]) - update[i];
      return true;
    };
    if (!evaluate_at(0, at_low) || !evaluate_at(1, at_high)) return false;
    double low = 0;
    for (int halvings = 1; halvings <= kHalvings; ++halvings) {
      const double middle = low + std::ldexp(1, -halvings);
      if (!evaluate_at(middle, trial_residual_)) return false;
      const bool is_above = jump(at_low, trial_residual_) < jump(trial_residual_, at_high);
      (is_above ? at_low : at_high).swap(trial_residual_);
      if (is_above) low = middle;
    }
    std::fill(excess_.begin(), excess_.end(), 0);
    return 64 * jump(at_low, at_high) >= jump(residual_, excess_);
  }

  Equations form_;
  const std::vector<std::size_t>& groups_;
  std::size_t size_;
  const Frame* frame_ = nullptr;
  std::size_t lane_ = 0;
  Lu lu_;
  Column y_;
  Column residual_;
  Column sizes_;
  Column noise_;
  Column step_;
  Column trial_;
  Column trial_residual_;
  Column trial_step_;
  Column excess_;
  Column scaled_;
};

Newton::Newton(Equations form, const std::vector<std::size_t>& groups) : form_(form), groups_(&groups) {
  if (groups.size() <= kMaxUnknowns) workspace_ = std::make_unique<Workspace>(form, groups);
}

Newton::~Newton() = default;

contact_status Newton::solve(const Frame& frame, std::size_t lane) {
  if (!workspace_) workspace_ = std::make_unique<Workspace>(form_, *groups_);
  return workspace_->solve(frame, lane);
}

}  // namespace contact
