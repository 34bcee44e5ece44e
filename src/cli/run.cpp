#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "commands.hpp"
#include "course.hpp"
#include "errors.hpp"
#include "values.hpp"

namespace cli {
namespace {

constexpr double kLeastSteps = 64;  // so that even an exact flow has few rows in one step

// A size, which may carry the sign of a run that goes backwards.
std::optional<double> to_size(std::string_view flag, const std::optional<std::string>& text, bool goes_backwards) {
  if (!text) return std::nullopt;
  const double value = to_number(flag, *text);
  if (value == 0 || (value < 0 && !goes_backwards)) throw BadInput("{} is {}, but it must be positive", flag, *text);
  return std::abs(value);
}

void add_stop(contact::Integrator& integrator, const std::string& formula) {
  try {
    integrator.add_event(formula, "stop=yes");
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw BadInput("--stop-when: {}", error.what());
    throw BadInput(R"(--stop-when takes a formula, and stops at its zero: for x = 2 or x > 2, write "x - 2" ({}))",
                   error.what());
  }
}

// Taking no steps makes the library check that every parameter has a value.
void require_parameters(contact::Integrator& integrator) {
  try {
    integrator.step(1, 0);
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_PARAMETER) throw;
    throw BadInput("{}. To set a parameter, give --set NAME=VALUE", error.what());
  }
}

bool has_tolerance_option(const Arguments& arguments) {
  const std::vector<Assignment> options = to_assignments("--options", arguments.options);
  return std::any_of(options.begin(), options.end(), [](const Assignment& given) { return given.name == "tolerance"; });
}

// The tolerance for each step that the command adds to the options, or "". It starts as that of the whole run, whose
// error is often no larger. Where it is larger, the library tightens the tolerance.
std::string tolerance_option(const Arguments& arguments, std::optional<double> of_run) {
  if (arguments.step || has_tolerance_option(arguments)) return "";
  return of_run ? fmt::format("{}", std::clamp(*of_run, 1e-16, 0.5)) : "auto";
}

// Has the library see to it that the whole run meets the tolerance. Returns the largest step of that run.
double meet_tolerance(contact::Integrator& integrator, double until, double tolerance, Console& console) {
  integrator.set_progress([&console](double t, double fraction) {
    if (is_interrupted()) throw Signalled(SIGINT, "interrupted while choosing the step");
    console.show_progress("choosing the step", t, fraction);
    return true;
  });
  try {
    return std::abs(integrator.choose_step(until, tolerance).h);
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_ARGUMENT) throw;
    throw std::runtime_error(fmt::format("{}. To see how far the run gets, leave out --tolerance", error.what()));
  }
}

}  // namespace

void run(const Arguments& arguments, Console& console) {
  const double until = to_number("--until", arguments.until);
  const std::optional<double> tolerance = to_size("--tolerance", arguments.tolerance, false);
  Problem problem = make_problem(arguments, tolerance_option(arguments, tolerance), console);
  contact::Integrator& integrator = problem.integrator;
  const double span = std::abs(until - problem.t);
  if (!std::isfinite(span)) throw BadInput("the run from t = {} to {} is too long", problem.t, until);
  const std::optional<double> step = to_size("--step", arguments.step, until < problem.t);
  const std::optional<double> every = to_size("--every", arguments.every, until < problem.t);
  if (arguments.stop_when) add_stop(integrator, *arguments.stop_when);

  Table table(arguments.formula, problem, console);
  require_parameters(integrator);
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
  const bool is_variable = !step || has_tolerance_option(arguments);
  const double h =
      tolerance ? meet_tolerance(integrator, until, *tolerance, console) : step.value_or(span / kLeastSteps);
  Course course(problem, until, {h, is_variable}, every.value_or(step.value_or(round_interval(span))), table, console);
  std::optional<Drift> drift;
  if (!tolerance && !has_name(integrator, "used", "t")) drift.emplace(arguments.formula, integrator);
  const auto tell_of_drift = [&] {
    const std::optional<std::string> note = drift ? drift->note() : std::nullopt;
    if (!note) return;
    console.tell(*note + (is_variable ? ". The motion has amplified the errors of the steps, as a near collision does"
                                      : ". The step may be too long; give a smaller --step, or none"));
  };

  table.write_header();
  table.write(first_row);
  contact::Outcome outcome{};
  try {
    outcome = course.follow(drift ? &*drift : nullptr);
  } catch (const contact::Error& error) {
    if (is_variable) throw;
    tell_of_drift();
    throw contact::Error(error.status(), fmt::format("{}. The step size h is set by --step", error.what()).c_str());
  }
  tell_of_drift();
  table.write(integrator.evaluate(table.formulas()));
  if (arguments.stop_when && outcome == contact::Outcome::arrived) {
    console.tell(fmt::format("note: the run met no zero of {} up to t = {}", *arguments.stop_when, until));
  }
}

}  // namespace cli
