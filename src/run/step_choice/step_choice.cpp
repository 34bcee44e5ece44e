#include "run/step_choice/step_choice.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "plan/choose/cost.hpp"
#include "run/step_choice/trial_runs.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The default limit of one trial.
constexpr double kMaxOperations = 3e9;
constexpr double kLeastMaxSteps = 1e5;
constexpr double kMostMaxSteps = 2e7;

constexpr double kAim = 0.7;     // of the tolerance
constexpr double kNoDigits = 1;  // an error at which a trial has no more to tell
constexpr double kFewSteps = 16;
constexpr double kBetweenMarks = 1.05;  // the error may be this much larger there than at the marks

// A rough run may meet a singularity that the solution passes by. At this tolerance, the run is believed.
constexpr double kSurelySingular = 1e-14;

double default_max_steps(const Plan& plan) {
  return std::clamp(kMaxOperations / operations_of(plan), kLeastMaxSteps, kMostMaxSteps);
}

std::string too_many_steps(std::optional<std::size_t> max_steps, std::size_t most, double t) {
  return fmt::format("with {}, the error is too large by t = {:.12g}",
                     max_steps ? fmt::format("max_steps={}", most) : fmt::format("as many as {} steps", most), t);
}

// A reference run, with the method whose tolerance gives it.
struct Checked {
  std::shared_ptr<const Method> method;
  Reference run;

  // Says why the run is not within the tolerance.
  std::string obstacle() const {
    const char* large =
        run.grows_exponentially ? "chaos or an instability amplifies round-off" : "the motion amplifies round-off";
    return fmt::format("{} beyond the tolerance by t = {:.12g}, whatever the step",
                       run.error < 1e-3 ? "round-off alone grows" : large, run.t_beyond);
  }
};

bool is_the_callers(const Error& error) {
  return is_refusal(error.status()) || error.status() == CONTACT_ERROR_CANCELLED;
}

// Tightens the tolerance of the steps until the error of the run is as small as is wanted, or no tighter one is left.
Checked tighten(std::shared_ptr<const Method> method, const Task& task, double wanted, const ReferenceOptions& options,
                Meter& meter) {
  for (;;) {
    const double tolerance = *method->tolerance();
    double tighter = kSurelySingular;
    try {
      Reference run = run_reference(method, task, wanted, options, meter);
      if ((run.is_complete && run.error <= wanted) || run.is_too_long || tolerance <= kLeastTolerance) {
        return {std::move(method), std::move(run)};
      }
      // The error of a run falls more slowly than that of its steps, which become more.
      const double gain = std::pow(wanted / (3 * std::min(run.error, kNoDigits)), 1 + 1 / method->order());
      tighter = std::max(tolerance * gain, kLeastTolerance);
    } catch (const Error& error) {
      if (is_the_callers(error) || tolerance <= tighter || method->order() < 4) throw;
    }
    const Request request = method->request().with_tolerance(tighter, true);
    method = std::make_shared<Method>(request, request.plan());
  }
}

StepChoice choose_tolerance(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                            std::optional<std::size_t> max_steps, Meter& meter) {
  const std::size_t most = max_steps.value_or(Clock::kMaxSteps);
  const Checked checked = tighten(method, task, tolerance, {true, false, most}, meter);
  const Reference& run = checked.run;
  if (run.is_too_long) return {method, 0, kInfinity, too_many_steps(max_steps, most, run.t)};
  const bool is_met = run.is_complete && run.error <= tolerance;
  return {checked.method, std::copysign(task.limit(), task.span()), run.error, is_met ? "" : checked.obstacle()};
}

// A program may go on after a stop, so the reference covers the whole span if it can. If not, what lies beyond the
// first stop does not count: that may be a collision.
Checked reference_for(const Method& given, const Task& task, double tolerance, std::optional<std::size_t> max_steps,
                      Meter& meter) {
  const double wanted = tolerance / 8;
  const Request request = given.request().with_tolerance(std::max(wanted / 8, kLeastTolerance), false);
  const auto method = std::make_shared<Method>(request, request.plan());
  const double most = std::max(default_max_steps(method->plan()), static_cast<double>(max_steps.value_or(0)));
  ReferenceOptions options{false, true, static_cast<std::size_t>(most) / kParts};
  try {
    Checked checked = tighten(method, task, wanted, options, meter);
    if (task.stops.empty() || (checked.run.is_complete && checked.run.error < tolerance)) return checked;
  } catch (const Error& error) {
    if (task.stops.empty() || is_the_callers(error)) throw;
  }
  options.ends_at_stop = true;
  return tighten(method, task, wanted, options, meter);
}

struct Outcome {
  std::size_t steps = 0;
  double error = kInfinity;
  std::string obstacle;
};

class FixedStepChooser {
 public:
  FixedStepChooser(const Task& task, const Reference& reference, double tolerance, std::optional<std::size_t> max_steps,
                   Meter& meter)
      : task_(task), reference_(reference), tolerance_(tolerance), max_steps_(max_steps), meter_(meter) {}

  StepChoice choose(const std::shared_ptr<const Method>& given) {
    consider(given, true);
    const int own = given->plan().scheme->order;
    for (const int order : {8, 10, 16, 6, 4, 2}) {
      // One step cannot be bettered, and a lower order does not reach what a higher one has not.
      if (!given->request().leaves_order_open() || (has_reached() && steps_ == 1)) break;
      if (order == own || (order < own && !has_reached())) continue;
      std::optional<Plan> plan = given->request().plan_at(order);
      if (!plan || most_steps(*plan) == 0) continue;
      plan->reasons.push_back(
          fmt::format("order {} needed the fewest operations for a tolerance of {}", order, tolerance_));
      consider(std::make_shared<Method>(given->request(), std::move(*plan)), false);
    }
    return best_;
  }

 private:
  bool has_reached() const { return best_.method && best_.obstacle.empty(); }

  // More would cost more than the best so far.
  std::size_t most_steps(const Plan& plan) const {
    double most = max_steps_ ? static_cast<double>(*max_steps_) : default_max_steps(plan);
    if (has_reached()) {
      most = std::min(most, static_cast<double>(steps_) * operations_of(best_.method->plan()) / operations_of(plan));
    }
    return static_cast<std::size_t>(most);
  }

  // No trial is known to be better than the reference.
  Trial try_steps(Trials& trials, std::size_t steps, double hopeless) const {
    Trial trial = trials.error_of(steps, hopeless);
    trial.error = std::max(kBetweenMarks * trial.error, reference_.error);
    return trial;
  }

  // Once rounding has shown, finer steps go on only while they gain.
  Outcome at_the_noise(Trials& trials, std::size_t steps, std::size_t most, double t) const {
    Outcome best{steps, try_steps(trials, steps, kNoDigits).error, ""};
    for (double before = kInfinity; best.error > tolerance_ && best.error < before / 2 && best.steps <= most / 2;) {
      before = best.error;
      const double error = try_steps(trials, 2 * best.steps, kNoDigits).error;
      if (error < best.error) best = {2 * best.steps, error, ""};
    }
    if (best.error > tolerance_) {
      best.obstacle = fmt::format("round-off alone grows beyond the tolerance by t = {:.12g}, whatever the step", t);
    }
    return best;
  }

  // The count of steps comes from below, at most doubling, so it ends at less than twice what is needed.
  Outcome search(Trials& trials, std::size_t most) const {
    const double order = trials.order();
    for (std::size_t steps = 1;;) {
      const Trial trial = try_steps(trials, steps, std::exp2(order + 1) * tolerance_);
      if (trial.error <= tolerance_) return {steps, trial.error, ""};
      const double t = task_.clock.now() + trial.elapsed;
      // Steps that are far too long may be chaotic where the solution is not, and then their noise says nothing.
      const bool may_be_noise = trial.elapsed / trials.step_size(steps) >= kFewSteps && trial.error < 1e-3;
      const double noise = may_be_noise ? trials.noise_of(steps) : 0;
      if (noise > tolerance_ && noise > trial.error / 100) return at_the_noise(trials, steps, most, t);
      if (steps == most) return {steps, trial.is_whole ? trial.error : kInfinity, too_many_steps(max_steps_, most, t)};
      const double growth = std::clamp(std::pow(trial.error / (kAim * tolerance_), 1 / order), 1.1, 2.0);
      steps = std::min(static_cast<std::size_t>(std::ceil(growth * static_cast<double>(steps))), most);
    }
  }

  void consider(const std::shared_ptr<const Method>& method, bool is_first) {
    Trials trials(method, task_, reference_, meter_);
    Outcome outcome = search(trials, most_steps(method->plan()));
    if (!outcome.obstacle.empty()) {
      if (has_reached()) return;
      if (std::isinf(outcome.error)) outcome.error = try_steps(trials, outcome.steps, kNoDigits).error;
      if (!is_first && !(outcome.error < best_.error)) return;
    }
    steps_ = outcome.steps;
    best_ = {method, trials.step_size(steps_), outcome.error, std::move(outcome.obstacle)};
  }

  const Task& task_;
  const Reference& reference_;
  double tolerance_;
  std::optional<std::size_t> max_steps_;
  Meter& meter_;
  StepChoice best_;
  std::size_t steps_ = 0;
};

StepChoice choose_fixed_step(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                             std::optional<std::size_t> max_steps, Meter& meter) {
  const Checked checked = reference_for(*method, task, tolerance, max_steps, meter);
  const Reference& run = checked.run;
  if (run.is_too_long) {
    return {method, 0, kInfinity, fmt::format("the run is too long for the steps that it needs by t = {:.12g}", run.t)};
  }
  if (!run.is_complete || run.error > tolerance) return {method, 0, run.error, checked.obstacle()};
  return FixedStepChooser(task, run, tolerance, max_steps, meter).choose(method);
}

}  // namespace

StepChoice choose_step(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                       std::string_view options, const Progress& progress) {
  const auto max_steps = Options(options, OptionsOf::step_choice).find<std::size_t>("max_steps");
  if (!(tolerance > 0 && tolerance < 1)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the tolerance is {}, but it must lie between 0 and 1", tolerance);
  }
  const double t = task.clock.now();
  if (!std::isfinite(task.t_end - t)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the end time must be finite, but it is {}", task.t_end);
  }
  if (task.t_end == t || task.span() == 0) return {method, 1, 0, ""};

  // No run is judged to be better than the last place.
  const double reachable = std::max(tolerance, 2 * kEpsilon);
  Meter meter(progress);
  StepChoice choice =
      (method->tolerance() ? choose_tolerance : choose_fixed_step)(method, task, reachable, max_steps, meter);
  if (choice.obstacle.empty() && choice.error > tolerance) {
    choice.obstacle = "round-off alone is larger, whatever the step";
  }
  if (!choice.obstacle.empty()) {
    choice.obstacle = fmt::format("a tolerance of {} is out of reach from t = {} to {}: {}", tolerance, t, task.t_end,
                                  choice.obstacle);
    if (std::isfinite(choice.error)) {
      choice.obstacle += fmt::format("; the least error of a trial was {:.2g}", choice.error);
    }
  }
  return choice;
}

}  // namespace contact
