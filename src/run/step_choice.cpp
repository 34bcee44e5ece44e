#include "run/step_choice.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "plan/cost.hpp"
#include "run/clock.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// The default limit of one trial.
constexpr double kMaxOperations = 3e9;
constexpr double kLeastMaxSteps = 1e5;
constexpr double kMostMaxSteps = 2e7;

constexpr double kAim = 0.7;     // of the tolerance
constexpr double kNoDigits = 1;  // an error at which a trial has no more to tell
constexpr std::size_t kFewSteps = 16;

struct Outcome {
  std::size_t steps = 0;
  double error = std::numeric_limits<double>::infinity();
  std::string obstacle;
};

// Tells a singularity of the solution from a step that is too large: it stays in place as the step shrinks.
class SingularityWatch {
 public:
  void look(Trials& trials, std::size_t steps) {
    constexpr std::size_t kLeastSteps = 1024;
    constexpr std::size_t kLeastBefore = 64;
    if (steps < kLeastSteps) return;
    const std::optional<std::size_t> failed = trials.failure_of(steps);
    const double share = static_cast<double>(failed.value_or(0)) / static_cast<double>(steps);
    const bool stays = failed >= kLeastBefore && std::abs(share - share_) <= 8 / static_cast<double>(steps);
    times_ = stays ? times_ + 1 : 0;
    share_ = share;
    if (times_ == 5) trials.fail();
  }

 private:
  double share_ = 0;
  int times_ = 0;
};

// Once rounding has shown, finer steps go on only while they gain.
Outcome at_the_noise(Trials& trials, std::size_t steps, std::size_t most, double tolerance, double t) {
  Outcome best{steps, trials.error_of(steps, kNoDigits).error, ""};
  for (double before = std::numeric_limits<double>::infinity();
       best.error > tolerance && best.error < before / 2 && best.steps <= most / 2;) {
    before = best.error;
    const double error = trials.error_of(2 * best.steps, kNoDigits).error;
    if (error < best.error) best = {2 * best.steps, error, ""};
  }
  if (best.error <= tolerance) return best;
  // Round-off that is not amplified grows as a power of the count of steps, and leaves digits.
  constexpr double kAmplified = 1e-3;
  best.obstacle =
      fmt::format("{} beyond it by t = {:.4g}, whatever the step",
                  best.error > kAmplified ? "chaos or an instability grows round-off" : "round-off alone grows", t);
  return best;
}

// The count of steps comes from below, at most doubling, so it ends at less than twice what is needed.
Outcome search(Trials& trials, const Task& task, double tolerance, std::size_t most, SingularityWatch* watch) {
  const double order = trials.order();
  for (std::size_t steps = 1;;) {
    const Trial trial = trials.error_of(steps, std::exp2(order + 1) * tolerance);
    if (trial.error <= tolerance) return {steps, trial.error, ""};
    const double t = task.t + static_cast<double>(trial.taken) * trials.step_size(steps);
    // Steps that go wrong at once are far too long, and may be chaotic where the solution is not.
    const double noise = trial.taken < kFewSteps ? 0 : trials.noise_of(steps, trial.taken);
    if (noise > tolerance && noise > trial.error / 100) return at_the_noise(trials, steps, most, tolerance, t);
    if (steps == most) {
      return {steps, trial.taken == steps ? trial.error : std::numeric_limits<double>::infinity(),
              fmt::format("with max_steps={}, the error passes it by t = {:.4g}", most, t)};
    }
    if (watch != nullptr && trial.taken < steps) watch->look(trials, steps);
    const double growth = std::clamp(std::pow(trial.error / (kAim * tolerance), 1 / order), 1.1, 2.0);
    steps = std::min(static_cast<std::size_t>(std::ceil(growth * static_cast<double>(steps))), most);
  }
}

// None if the pieces do not reach that order, or it is too large to plan.
std::optional<Plan> plan_at(const Request& request, int order) {
  try {
    return request.plan(fmt::format("order={}", order));
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_OPTION && error.status() != CONTACT_ERROR_LIMIT) throw;
    return std::nullopt;
  }
}

class Chooser {
 public:
  Chooser(const Task& task, double tolerance, std::optional<std::int64_t> max_steps, const Progress& progress)
      : task_(task), tolerance_(tolerance), max_steps_(max_steps), meter_(progress) {}

  StepChoice choose(const std::shared_ptr<const Method>& given) {
    consider(given, true);
    const int own = given->plan().scheme->order;
    for (const int order : {8, 10, 6, 4, 2}) {
      // One step cannot be bettered, and a lower order does not reach what a higher one has not.
      if (!given->request().leaves_order_open() || (has_reached() && steps_ == 1)) break;
      if (order == own || (order < own && !has_reached())) continue;
      std::optional<Plan> plan = plan_at(given->request(), order);
      if (!plan || most_steps(*plan) == 0) continue;
      plan->reasons.push_back(
          fmt::format("order {} needed the fewest operations for a tolerance of {}", order, tolerance_));
      consider(std::make_shared<Method>(given->request(), std::move(*plan)), false);
    }
    return best_;
  }

 private:
  bool has_reached() const { return best_.method && best_.obstacle.empty(); }

  static double operations_in_step(const Plan& plan) {
    return 1 + (plan.loops ? operations_of(*plan.loops) : operations_of(plan.program));
  }

  // More would cost more than the best so far.
  std::size_t most_steps(const Plan& plan) const {
    const double operations = operations_in_step(plan);
    double most = max_steps_ ? static_cast<double>(*max_steps_)
                             : std::clamp(kMaxOperations / operations, kLeastMaxSteps, kMostMaxSteps);
    if (has_reached())
      most = std::min(most, static_cast<double>(steps_) * operations_in_step(best_.method->plan()) / operations);
    return static_cast<std::size_t>(most);
  }

  void consider(const std::shared_ptr<const Method>& method, bool is_first) {
    Trials trials(method, task_, meter_);
    SingularityWatch watch;
    const std::size_t most = most_steps(method->plan());
    Outcome outcome = search(trials, task_, tolerance_, most, is_first && !max_steps_ ? &watch : nullptr);
    if (!outcome.obstacle.empty()) {
      if (has_reached()) return;
      if (is_first && !max_steps_ && outcome.steps == most && trials.failure_of(most)) trials.fail();
      if (std::isinf(outcome.error)) outcome.error = trials.error_of(outcome.steps, kNoDigits).error;
      if (!is_first && !(outcome.error < best_.error)) return;
    }
    steps_ = outcome.steps;
    best_ = {method, trials.step_size(steps_), outcome.error, std::move(outcome.obstacle)};
  }

  const Task& task_;
  double tolerance_;
  std::optional<std::int64_t> max_steps_;
  Meter meter_;
  StepChoice best_;
  std::size_t steps_ = 0;
};

}  // namespace

StepChoice choose_step(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                       std::string_view options, const Progress& progress) {
  const auto max_steps =
      Options(options, "choosing a step", {"max_steps"}).integer("max_steps", 1, Clock::kMaxSteps / 2);
  if (!(tolerance > 0 && tolerance < 1)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the tolerance is {}, but it must lie between 0 and 1", tolerance);
  }
  if (!std::isfinite(task.t_end - task.t)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the end time must be finite, but it is {}", task.t_end);
  }
  if (task.t_end == task.t) return {method, 1, 0, ""};

  // Below the last place, the search would never see its error fall to the noise.
  constexpr double kLeastTolerance = 2 * kEpsilon;
  StepChoice choice = Chooser(task, std::max(tolerance, kLeastTolerance), max_steps, progress).choose(method);
  if (choice.obstacle.empty() && choice.error > tolerance)
    choice.obstacle = "round-off alone is larger, whatever the step";
  if (!choice.obstacle.empty()) {
    choice.obstacle = fmt::format("a tolerance of {} is out of reach from t = {} to {}: {}", tolerance, task.t,
                                  task.t_end, choice.obstacle);
    if (std::isfinite(choice.error))
      choice.obstacle += fmt::format("; the least error of a trial was {:.2g}", choice.error);
  }
  return choice;
}

}  // namespace contact
