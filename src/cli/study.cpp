#include "study.hpp"

#include <algorithm>
#include <cmath>

#include "errors.hpp"
#include "times.hpp"
#include "values.hpp"

namespace cli {
namespace {

constexpr double kLeastSteps = 64;  // so that even an exact flow has few rows in one step
constexpr double kMostThreads = 1024;

// A size, which may carry the sign of a run that goes backwards.
std::optional<double> to_size(std::string_view flag, const std::optional<std::string>& text, bool goes_backwards) {
  if (!text) return std::nullopt;
  const double value = to_number(flag, *text);
  if (value == 0 || (value < 0 && !goes_backwards)) throw BadInput("{} is {}, but it must be positive", flag, *text);
  return std::abs(value);
}

std::optional<std::string> option_of(const Arguments& arguments, std::string_view key) {
  for (const auto& [name, value] : to_assignments("--options", arguments.options)) {
    if (name == key) return value;
  }
  return std::nullopt;
}

void add_event(contact::Integrator& integrator, std::string_view flag, std::string_view action,
               const std::string& formula, const std::string& options) {
  try {
    integrator.add_event(formula, options);
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw BadInput("{}: {}", flag, error.what());
    if (formula.find_first_of("=<>") == std::string::npos) throw BadInput("{}: {}", flag, error.what());
    throw BadInput(R"({} takes a formula, and {}: for x = 2 or x > 2, write "x - 2")", flag, action);
  }
}

}  // namespace

Study::Study(const Arguments& arguments, double start)
    : until(to_number("--until", arguments.until)),
      tolerance(to_size("--tolerance", arguments.tolerance, false)),
      step(to_size("--step", arguments.step, until < start)),
      every(to_size("--every", arguments.every, until < start)),
      is_variable(!step || option_of(arguments, "tolerance")),
      has_section(arguments.section.has_value()),
      has_exponents(arguments.lyapunov),
      is_sweep(arguments.starts || !arguments.vary.empty()) {
  if (!std::isfinite(until - start)) throw BadInput("the run from t = {} to {} is too long", start, until);
  if (arguments.threads) threads = to_count("--threads", *arguments.threads, kMostThreads);
  if (const auto name = option_of(arguments, "backend")) backend = "backend=" + *name;
  if (arguments.after) after = to_number("--after", *arguments.after);
  if (!is_late_enough(until, start)) {
    throw BadInput("--after {} lies beyond --until {}, so there would be no rows", *after, until);
  }
  if (arguments.lyapunov && is_same_time(after.value_or(start), until, start)) {
    throw BadInput("--lyapunov needs some time between {} and --until", after ? "--after" : "the start");
  }
}

bool Study::is_late_enough(double t, double start) const {
  return !after || (until < start ? t <= *after : t >= *after) || is_same_time(t, *after, start);
}

// A member of a sweep often needs fewer steps than a single run is made to take.
double Study::step_for(double start) const {
  const bool has_limit = !is_sweep || has_section || has_exponents || tolerance;
  return step.value_or(std::abs(until - start) / (has_limit ? kLeastSteps : 1));
}

std::optional<double> Study::interval_for(double start) const {
  if (has_section || until == start) return std::nullopt;
  return every || is_sweep ? every : step.value_or(round_interval(std::abs(until - start)));
}

// It starts as the tolerance of the whole run, whose error is often no larger. Where it is larger, the library tightens
// the tolerance.
std::string tolerance_option(const Arguments& arguments) {
  if (arguments.step || option_of(arguments, "tolerance")) return "";
  const std::optional<double> of_run = to_size("--tolerance", arguments.tolerance, false);
  return of_run ? fmt::format("{}", std::clamp(*of_run, 1e-16, 0.5)) : "auto";
}

void add_tracking(contact::Integrator& integrator, const Arguments& arguments, const Study& study) {
  if (!arguments.lyapunov) return;
  std::string options = "variables=physical";
  if (study.after) options += fmt::format(" after={}", *study.after);
  integrator.track("lyapunov", options);
}

void add_events(contact::Integrator& integrator, const Arguments& arguments, const Table& table) {
  if (arguments.section) {
    add_event(integrator, "--section", "gives a row at each of its zeros", *arguments.section,
              fmt::format(R"(direction={} log="{}")", arguments.direction.value_or("any"), table.formulas()));
  }
  if (arguments.stop_when) {
    add_event(integrator, "--stop-when", "stops at its zero", *arguments.stop_when, "stop=yes at_start=no");
  }
}

}  // namespace cli
