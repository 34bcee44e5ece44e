#include "step_size.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <limits>

#include "errors.hpp"

namespace cli {
namespace {

// Where one step would be exact, there are still enough to show how far a run gets before it fails.
constexpr double kLeastSteps = 256;

// The most steps of a prompt trial, for n = 1 and for a large n.
constexpr std::int64_t kPromptSteps = 20'000;
constexpr std::int64_t kPromptStepsIfLarge = 1000;

constexpr double kShrinking = 4;
constexpr int kMostShrinkings = 24;
constexpr int kMostLooksForStop = 4;

// The formula of a stop is probed in this many steps, at a share of each that no period is likely to match.
constexpr std::size_t kProbedSteps = 1024;
constexpr double kProbedShare = 0.381966011250105;
constexpr double kStraight = 1e-4;  // of its range

// Whether other steps, or a shorter run, might fare better.
bool is_of_the_run(const contact::Error& error) {
  switch (error.status()) {
    case CONTACT_ERROR_TOLERANCE:
    case CONTACT_ERROR_BLOW_UP:
    case CONTACT_ERROR_NOT_FINITE:
    case CONTACT_ERROR_NO_CONVERGENCE:
    case CONTACT_ERROR_SINGULAR:
    case CONTACT_ERROR_OUTSIDE_BOX: return true;
    default: return false;
  }
}

// `g` has the values at the ends of the steps, and between each two the probed one. No step can hide two zeros if, up
// to the first change of sign, g is nearly straight in each, or bends little beside its distance from zero.
bool shows_every_zero(const std::vector<double>& g) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  double worst_bend = 0;
  for (std::size_t i = 0; i + 2 < g.size(); i += 2) {
    const double bend = std::abs(g[i + 1] - g[i] - kProbedShare * (g[i + 2] - g[i]));
    if (!std::isfinite(bend)) continue;
    const auto [low, high] = std::minmax({g[i], g[i + 1], g[i + 2]});
    lowest = std::min(lowest, low);
    highest = std::max(highest, high);
    if (std::max(low, -high) < 8 * bend) worst_bend = std::max(worst_bend, bend);
    if (g[i] != 0 && (g[i] < 0) != (g[i + 2] < 0)) break;
  }
  return worst_bend == 0 || worst_bend <= kStraight * (highest - lowest);
}

class Chooser {
 public:
  Chooser(Problem& problem, double until, double tolerance)
      : problem_(problem), run_(problem.integrator), until_(until), tolerance_(tolerance) {}

  double distance_to(double t) const { return std::abs(t - problem_.t); }

  StepSize up_to(double end, const std::string& options = "") {
    const double h = std::abs(run_.choose_step(end, tolerance_, options).h);
    return {std::min(h, distance_to(end) / kLeastSteps), end};
  }

  // Toward the end, as far as a prompt trial meets the tolerance.
  StepSize promptly_toward(double end) {
    const std::string options =
        fmt::format("max_steps={}", std::max(kPromptSteps / run_.dimension(), kPromptStepsIfLarge));
    for (int shrinkings = 0;; ++shrinkings) {
      try {
        return up_to(end, options);
      } catch (const contact::Error& error) {
        end = problem_.t + (end - problem_.t) / kShrinking;
        if (!is_of_the_run(error) || shrinkings == kMostShrinkings || end == problem_.t) throw;
      }
    }
  }

  // An accurate step may still span many zeros, above all where the flow is exact.
  StepSize resolving(const std::string& formula, StepSize size) {
    double h = size.h;
    for (int shrinkings = 0; shrinkings < kMostShrinkings; ++shrinkings, h /= kShrinking) {
      const std::vector<double> g = probe(formula, h);
      // Rounding noise looks rough until the steps are so short that nothing moves.
      if (std::equal(g.begin() + 1, g.end(), g.begin())) break;
      if (shows_every_zero(g)) return {h, size.reach};
    }
    return size;
  }

  // The time of the stop, if the run comes to one within this distance.
  std::optional<double> find_stop(const std::string& formula, double h, double distance) {
    std::optional<double> stop;
    run_.add_event(formula, "stop=yes");
    try {
      while (!stop && run_.advance(after(distance), h) == contact::Outcome::stopped) {
        if (run_.time() != problem_.t) stop = run_.time();
      }
    } catch (const contact::Error& error) {
      if (!is_of_the_run(error)) throw;
    }
    run_.clear_events();
    problem_.restart();
    return stop;
  }

 private:
  // The time at this distance from the start, or the end if that comes first.
  double after(double distance) const {
    return distance < distance_to(until_) ? problem_.t + std::copysign(distance, until_ - problem_.t) : until_;
  }

  // Where a step fails, the values beyond are NaN.
  std::vector<double> probe(const std::string& formula, double h) {
    std::vector<double> times{problem_.t};
    for (std::size_t k = 0; k < kProbedSteps && times.back() != until_; ++k) {
      const double next = after(static_cast<double>(k + 1) * h);
      times.push_back(times.back() + kProbedShare * (next - times.back()));
      times.push_back(next);
    }
    std::vector<double> values(times.size());
    try {
      run_.sample(times.back(), h, times, formula, values);
    } catch (const contact::Error& error) {
      if (!is_of_the_run(error)) throw;
    }
    problem_.restart();
    return values;
  }

  Problem& problem_;
  contact::Integrator& run_;
  double until_;
  double tolerance_;
};

// What lies beyond the stop, such as a collision, must not count. So the stop is found with the steps that suit the
// beginning of the run, and the steps are then chosen for the way to it.
StepSize choose_for_stop(Chooser& chooser, double until, bool is_strict, const std::string& formula) {
  StepSize size = chooser.resolving(formula, chooser.promptly_toward(until));
  for (int looks = 0; size.reach != until && looks < kMostLooksForStop; ++looks) {
    const double reached = chooser.distance_to(size.reach);
    const std::optional<double> stop =
        chooser.find_stop(formula, size.h, is_strict ? chooser.distance_to(until) : kShrinking * reached);
    if (!stop) break;
    if (chooser.distance_to(*stop) <= reached + size.h) return {size.h, until};
    size = chooser.resolving(formula, is_strict ? chooser.up_to(*stop) : chooser.promptly_toward(*stop));
  }
  return is_strict && size.reach != until ? chooser.resolving(formula, chooser.up_to(until)) : size;
}

}  // namespace

StepSize choose_step_size(Problem& problem, double until, std::optional<double> tolerance,
                          const std::optional<std::string>& stop_when, Console& console) {
  problem.integrator.set_progress([&console](double t, double fraction) {
    if (is_interrupted()) throw Signalled(SIGINT, "interrupted while choosing the step");
    console.show_progress("choosing the step", t, fraction);
    return true;
  });
  Chooser chooser(problem, until, tolerance.value_or(kDefaultTolerance));
  try {
    if (stop_when) return choose_for_stop(chooser, until, tolerance.has_value(), *stop_when);
    return tolerance ? chooser.up_to(until) : chooser.promptly_toward(until);
  } catch (const contact::Error& error) {
    if (!is_of_the_run(error)) throw;
    throw std::runtime_error(fmt::format("{}. To see how far the run gets, {}", error.what(),
                                         tolerance ? "leave out --tolerance" : "give --step"));
  }
}

}  // namespace cli
