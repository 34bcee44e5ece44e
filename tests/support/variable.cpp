#include "support/variable.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <stdexcept>

namespace contact::testing {

State step_ends(const IntegratorHandle& integrator, double t_end, double h) {
  State times;
  const auto note = [](void* user, double t, double /*fraction*/) -> contact_status {
    static_cast<State*>(user)->push_back(t);
    return CONTACT_OK;
  };
  ok(contact_integrator_set_progress(integrator.get(), note, &times, "every=1"));
  ok(contact_integrator_advance(integrator.get(), t_end, h));
  ok(contact_integrator_set_progress(integrator.get(), nullptr, nullptr, nullptr));
  if (times.empty()) throw std::logic_error("the run reported no step, so there are none to count");
  return times;
}

Outcome advanced(const Problem& problem, double t_end, const std::string& options) {
  const auto integrator = make_integrator(problem, options);
  ok(contact_integrator_advance(integrator.get(), t_end, 0));
  return outcome_of(integrator, problem.z0.size());
}

Outcome advanced_member(const Problem& problem, double t_end, const std::string& options) {
  const auto ensemble = make_ensemble(make_integrator(problem, options), {problem.z0}, problem.t0);
  ok(contact_ensemble_advance(ensemble.get(), t_end, 0));
  return outcomes_of(ensemble, 1, problem.z0.size()).front();
}

double Units::of_place(std::size_t place, std::size_t n) const {
  if (place == n) return action;
  const double of_position = length * std::pow(spread, static_cast<double>(place % (n + 1)));
  return place < n ? of_position : action / of_position;
}

// The units are parameters, so that the plan is the same in all of them.
Problem Units::of(const Problem& problem) const {
  const auto [formula, options] = formula_and_options(problem.formula);
  const auto n = static_cast<std::size_t>(problem.n());
  Problem scaled{"", problem.parameters, problem.z0, time * problem.t0};
  for (std::size_t i = 0; i <= 2 * n; ++i) scaled.z0[i] *= of_place(i, n);
  for (auto at = formula.begin(); at != formula.end();) {
    const auto end = std::max(at + 1, std::find_if(at, formula.end(), [](char c) { return std::isalnum(c) == 0; }));
    const std::string word(at, end);
    at = end;
    const bool is_coordinate = (word[0] == 'x' || word[0] == 'p') && (word.size() == 1 || std::isdigit(word[1]) != 0);
    if (!is_coordinate && word != "u" && word != "t") {
      scaled.formula += word;
      continue;
    }
    const std::size_t index = word.size() == 1 ? 0 : std::stoul(word.substr(1)) - 1;
    const std::size_t beyond_x = word == "u" ? n : n + 1 + index;
    scaled.parameters["unit_" + word] = word == "t" ? time : of_place(word[0] == 'x' ? index : beyond_x, n);
    scaled.formula += fmt::format("({0}/unit_{0})", word);
  }
  scaled.parameters["unit_H"] = action / time;
  scaled.formula = fmt::format("unit_H*({}){}", scaled.formula, options.empty() ? "" : " | " + options);
  return scaled;
}

Outcome Units::back(Outcome outcome) const {
  for (std::size_t i = 0; i < outcome.z.size(); ++i) outcome.z[i] /= of_place(i, outcome.z.size() / 2);
  return outcome;
}

}  // namespace contact::testing
