#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <csignal>
#include <exception>
#include <limits>

#include "commands.hpp"
#include "dimension.hpp"
#include "errors.hpp"
#include "problem.hpp"
#include "step_size.hpp"
#include "times.hpp"
#include "values.hpp"

namespace cli {
namespace {

// A stretch of steps is one call of the library. Its rows are held until it ends, and it has at least one step.
constexpr std::chrono::milliseconds kStretchTime{50};
constexpr double kStretchValues = 1 << 16;
constexpr double kMostValuesInStep = 1 << 24;
constexpr double kMostStretchSteps = 1e12;

// A size, which may carry the sign of a run that goes backwards.
std::optional<double> to_size(std::string_view flag, const std::optional<std::string>& text, bool goes_backwards) {
  if (!text) return std::nullopt;
  const double value = to_number(flag, *text);
  if (value == 0 || (value < 0 && !goes_backwards)) throw BadInput("{} is {}, but it must be positive", flag, *text);
  return std::abs(value);
}

// H is given by its formula, since a parameter may have that name. So may one have log_conformal, which has no other.
std::string column_formulas(const std::string& formula, const std::vector<std::string>& state) {
  const std::vector<std::string_view> names = names_in(formula);
  const auto is_taken = [&](std::string_view name) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  if (is_taken("log_conformal")) throw BadInput("log_conformal is the name of a column; give the parameter another");
  return fmt::format("t;{};{};log_conformal", fmt::join(state, ";"), is_taken("H") ? formula : "H");
}

void check_stop(contact::Integrator& integrator, const std::string& formula) {
  if (formula.find_first_of("<>") != std::string::npos ||
      (formula.find('=') != std::string::npos && formula.find(':') == std::string::npos)) {
    throw BadInput(R"(--stop-when takes a formula, and stops at its zero: for x = 2 or x > 2, write "x - 2")");
  }
  try {
    integrator.add_event(formula);
  } catch (const contact::Error& error) {
    throw BadInput("--stop-when: {}", error.what());
  }
  integrator.clear_events();
}

// The CSV. No time gets two rows.
class Table {
 public:
  Table(const std::string& formula, const Problem& problem, Console& console)
      : state_(state_names(problem.integrator.dimension())),
        formulas_(column_formulas(formula, state_)),
        start_(problem.t),
        console_(console) {}

  const std::string& formulas() const { return formulas_; }
  std::size_t width() const { return state_.size() + 3; }

  void write_header() { console_.print(fmt::format("t,{},H,log_conformal\n", fmt::join(state_, ","))); }

  // Up to the first row that the run has not reached, whose time is NaN. Returns how many it had reached.
  std::int64_t write(const std::vector<double>& values) {
    fmt::memory_buffer text;
    std::int64_t rows = 0;
    for (const double* row = values.data(); row != values.data() + values.size() && !std::isnan(*row); row += width()) {
      ++rows;
      if (last_time_ && is_same_time(*last_time_, *row, start_)) continue;
      last_time_ = *row;
      fmt::format_to(fmt::appender(text), "{}\n", fmt::join(row, row + width(), ","));
    }
    console_.print({text.data(), text.size()});
    return rows;
  }

 private:
  std::vector<std::string> state_;
  std::string formulas_;
  double start_;
  std::optional<double> last_time_;
  Console& console_;
};

// Every call of the library aims at the end of the run, and is cancelled after a stretch of whole steps. So the run has
// the bits of a single call, wherever the rows and the stretches fall.
class Course {
 public:
  Course(Problem& problem, double until, StepSize size, double every, Table& table, Console& console)
      : run_(problem.integrator),
        start_(problem.t),
        until_(until),
        size_(size),
        times_(start_, until, every),
        table_(table),
        console_(console) {
    if (is_same_time(until + size.h / 2, until, start_)) {
      throw BadInput("steps of {} are too short to count between t = {} and {}; give a larger --step", size.h, start_,
                     until);
    }
    const double values_in_step = std::min(size.h, distance_to(until)) / every * static_cast<double>(table.width());
    if (values_in_step > kMostValuesInStep) {
      throw BadInput("--every {} puts too many rows into one step of {}; give a smaller --step", every, size.h);
    }
    most_steps_ = static_cast<std::int64_t>(std::clamp(kStretchValues / values_in_step, 1.0, kMostStretchSteps));
  }

  // Writes the rows between the start and the end.
  contact::Outcome follow() {
    for (std::int64_t steps = 1;;) {
      const auto began = std::chrono::steady_clock::now();
      const std::optional<contact::Outcome> outcome = take(steps);
      const double t = run_.time();
      const bool is_zero_at_start = outcome == contact::Outcome::stopped && t == start_;
      if (outcome && !is_zero_at_start) return *outcome;
      if (is_interrupted()) throw Signalled(SIGINT, fmt::format("interrupted at t = {}", t));
      console_.show_progress("running", t, distance_to(t) / distance_to(until_));
      const bool was_quick = std::chrono::steady_clock::now() - began < kStretchTime;
      steps = std::clamp<std::int64_t>(was_quick ? 2 * steps : steps / 2, 1, most_steps_);
    }
  }

 private:
  double distance_to(double t) const { return std::abs(t - start_); }

  // The times of all rows that these steps may reach. One too many does no harm.
  std::vector<double> times_within(std::int64_t steps) const {
    const double distance = distance_to(run_.time()) + (static_cast<double>(steps) + 0.01) * size_.h;
    std::vector<double> times;
    for (std::int64_t i = next_row_; i < times_.count(); ++i) {
      times.push_back(times_[i]);
      if (distance_to(times.back()) > distance) break;
    }
    return times;
  }

  // No outcome if the run goes on after these steps.
  std::optional<contact::Outcome> take(std::int64_t steps) {
    const std::vector<double> times = times_within(steps);
    std::vector<double> values(times.size() * table_.width(), std::numeric_limits<double>::quiet_NaN());
    std::optional<contact::Outcome> outcome;
    std::exception_ptr failure;
    run_.set_progress([](double, double) { return false; }, fmt::format("every={}", steps));
    try {
      outcome = times.empty() ? run_.advance(until_, size_.h)
                              : run_.sample(until_, size_.h, times, table_.formulas(), values);
    } catch (const contact::Error& error) {
      if (error.status() != CONTACT_ERROR_CANCELLED) failure = std::current_exception();
    }
    next_row_ += table_.write(values);
    if (failure) std::rethrow_exception(failure);
    return outcome;
  }

  contact::Integrator& run_;
  double start_;
  double until_;
  StepSize size_;
  Times times_;
  std::int64_t next_row_ = 1;
  std::int64_t most_steps_ = 1;
  Table& table_;
  Console& console_;
};

}  // namespace

void run(const Arguments& arguments, Console& console) {
  const double until = to_number("--until", arguments.until);
  const std::optional<double> tolerance = to_size("--tolerance", arguments.tolerance, false);
  Problem problem = make_problem(arguments, console);
  contact::Integrator& integrator = problem.integrator;
  const double span = std::abs(until - problem.t);
  if (!std::isfinite(span)) throw BadInput("the run from t = {} to {} is too long", problem.t, until);
  const std::optional<double> step = to_size("--step", arguments.step, until < problem.t);
  const std::optional<double> every = to_size("--every", arguments.every, until < problem.t);
  if (arguments.stop_when) check_stop(integrator, *arguments.stop_when);

  Table table(arguments.formula, problem, console);
  integrator.step(1, 0);  // refuses unset parameters
  const std::vector<double> first_row = integrator.evaluate(table.formulas());
  if (!std::isfinite(first_row[table.width() - 2])) {
    throw BadInput("H has no finite value at the start, where t = {}; give another with --start, which also takes t",
                   problem.t);
  }
  if (span == 0) {
    table.write_header();
    table.write(first_row);
    return;
  }

  catch_interrupts();
  const StepSize size =
      step ? StepSize{*step, until} : choose_step_size(problem, until, tolerance, arguments.stop_when, console);
  Course course(problem, until, size, every.value_or(step.value_or(round_interval(span))), table, console);
  if (size.reach != until) {
    console.tell(fmt::format(
        "note: steps of {:.3g} keep the error within {} up to t = {:.6g}. Beyond that it is unchecked: the run is "
        "long, chaotic or singular. Give --tolerance to insist, or --step",
        size.h, kDefaultTolerance, size.reach));
  }
  if (arguments.stop_when) integrator.add_event(*arguments.stop_when, "stop=yes");

  table.write_header();
  table.write(first_row);
  const contact::Outcome outcome = course.follow();
  table.write(integrator.evaluate(table.formulas()));
  if (arguments.stop_when && outcome == contact::Outcome::arrived) {
    console.tell(fmt::format("note: the run met no zero of {} up to t = {}", *arguments.stop_when, until));
  }
}

}  // namespace cli
