#include "course.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <csignal>
#include <exception>
#include <limits>

#include "errors.hpp"

namespace cli {
namespace {

using Watch = std::chrono::steady_clock;

// A stretch is one call of the library. Its rows are held until it ends, and it has at least one step.
constexpr std::chrono::milliseconds kStretchTime{50};
constexpr double kStretchValues = 1 << 16;
constexpr double kMostValuesInStep = 1 << 24;
constexpr double kMostStretchSteps = 1e12;
constexpr double kLooksForDrift = 512;

// What contact_integrator_advance promises of variable steps, with room for rounding.
constexpr double kMostGrowth = 4.1;
constexpr double kFirstStep = 1e-3;  // of the span

}  // namespace

Course::Course(Problem& problem, double until, Stepping stepping, double every, Table& table, Console& console)
    : run_(problem.integrator),
      start_(problem.t),
      until_(until),
      stepping_(stepping),
      times_(start_, until, every),
      table_(table),
      console_(console),
      longest_next_step_(kMostGrowth * kFirstStep * distance_to(until)) {
  const auto width = static_cast<double>(table.width());
  if (stepping.is_variable) {
    stepping_.h = std::min(stepping.h, every * std::max(kMostValuesInStep / width, 1.0));
    most_length_ = static_cast<std::int64_t>(std::max(kStretchValues / width, 1.0));
    return;
  }
  if (is_same_time(until + stepping.h / 2, until, start_)) {
    throw BadInput("steps of {} are too short to count between t = {} and {}; give a larger --step", stepping.h, start_,
                   until);
  }
  const double values_in_step = std::min(stepping.h, distance_to(until)) / every * width;
  if (values_in_step > kMostValuesInStep) {
    throw BadInput("--every {} puts too many rows into one step of {}; give a smaller --step", every, stepping.h);
  }
  most_length_ = static_cast<std::int64_t>(std::clamp(kStretchValues / values_in_step, 1.0, kMostStretchSteps));
}

contact::Outcome Course::follow(Drift* drift) {
  for (;;) {
    const auto began = Watch::now();
    const std::optional<contact::Outcome> outcome = stepping_.is_variable ? take_variable() : take_fixed(drift);
    if (drift != nullptr && stepping_.is_variable) drift->look();
    const double t = run_.time();
    const bool is_zero_at_start = outcome == contact::Outcome::stopped && t == start_;
    if (outcome && !is_zero_at_start) return *outcome;
    if (is_interrupted()) throw Signalled(SIGINT, fmt::format("interrupted at t = {}", t));
    console_.show_progress("running", t, distance_to(t) / distance_to(until_));
    const bool was_quick = Watch::now() - began < kStretchTime;
    length_ = std::clamp<std::int64_t>(was_quick ? 2 * length_ : length_ / 2, 1, most_length_);
  }
}

// The drift is looked at after the same steps, however quick the machine is.
std::optional<contact::Outcome> Course::take_fixed(Drift* drift) {
  const auto between_looks = static_cast<std::int64_t>(distance_to(until_) / stepping_.h / kLooksForDrift) + 1;
  const std::int64_t steps = std::min(length_, between_looks - steps_done_ % between_looks);
  run_.set_progress([](double, double) { return false; }, fmt::format("every={}", steps));
  const double reach = distance_to(run_.time()) + (static_cast<double>(steps) + 0.01) * stepping_.h;
  const std::optional<contact::Outcome> outcome = take(times_within(reach, 0));
  if (!outcome) steps_done_ += steps;
  if (drift != nullptr && (outcome || steps_done_ % between_looks == 0)) drift->look();
  return outcome;
}

// The stretch ends before a step that could pass a row that it has no room for.
std::optional<contact::Outcome> Course::take_variable() {
  double before = run_.time();
  const auto reach_from = [this](double t) {
    return distance_to(t) + std::min(longest_next_step_, 1.01 * stepping_.h);
  };
  const std::vector<double> times = times_within(reach_from(before), length_);
  const std::int64_t beyond = next_row_ + static_cast<std::int64_t>(times.size());
  const double room = beyond < times_.count() ? distance_to(times_[beyond]) : std::numeric_limits<double>::infinity();
  const auto deadline = Watch::now() + kStretchTime;
  const auto goes_on = [&](double t, double /*fraction*/) {
    longest_next_step_ = kMostGrowth * std::abs(t - before);
    before = t;
    return reach_from(t) < room && Watch::now() < deadline;
  };
  run_.set_progress(goes_on, "every=1");
  return take(times);
}

// One too many does no harm.
std::vector<double> Course::times_within(double distance, std::int64_t least) const {
  std::vector<double> times;
  for (std::int64_t i = next_row_; i < times_.count(); ++i) {
    times.push_back(times_[i]);
    if (distance_to(times.back()) > distance && i - next_row_ >= least) break;
  }
  return times;
}

std::optional<contact::Outcome> Course::take(const std::vector<double>& times) {
  std::vector<double> values(times.size() * table_.width(), std::numeric_limits<double>::quiet_NaN());
  std::optional<contact::Outcome> outcome;
  std::exception_ptr failure;
  try {
    outcome = times.empty() ? run_.advance(until_, stepping_.h)
                            : run_.sample(until_, stepping_.h, times, table_.formulas(), values);
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_CANCELLED) failure = std::current_exception();
  }
  next_row_ += table_.write(values);
  if (failure) std::rethrow_exception(failure);
  return outcome;
}

}  // namespace cli
