// An integrator made from the text of a model, and a solver that knows nothing of the library.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "support/handles.hpp"

namespace contact::testing {

inline HamiltonianHandle model_of(const std::string& text, const std::string& options = "") {
  contact_hamiltonian* made = nullptr;
  ok(contact_hamiltonian_parse(text.c_str(), options.c_str(), &made));
  return {made, contact_hamiltonian_free};
}

inline ::testing::AssertionResult is_refused(const std::string& text, const std::vector<std::string>& words,
                                             contact_status expected = CONTACT_ERROR_FORMULA) {
  contact_hamiltonian* made = nullptr;
  const contact_status status = contact_hamiltonian_parse(text.c_str(), nullptr, &made);
  contact_hamiltonian_free(made);
  return failed_with(status, expected, words);
}

class ModelRun {
 public:
  explicit ModelRun(IntegratorHandle integrator) : handle(std::move(integrator)) {}
  explicit ModelRun(const std::string& text, const std::string& options = "backend=interpreter order=2",
                    const std::string& of_model = "")
      : handle(nullptr, contact_integrator_free) {
    contact_integrator* made = nullptr;
    ok(contact_integrator_create(model_of(text, of_model).get(), options.c_str(), &made));
    handle.reset(made);
  }

  contact_status try_set(const char* name, double value) const {
    return contact_integrator_set_parameter(handle.get(), name, value);
  }

  contact_status try_start(const std::string& names, const State& values, double t = 0) const {
    const double none = 0;
    return contact_integrator_set_start(handle.get(), t, names.c_str(), values.empty() ? &none : values.data(),
                                        length_of(values));
  }

  const ModelRun& start(const std::string& names, const State& values, double t = 0) const {
    ok(try_start(names, values, t));
    return *this;
  }

  const ModelRun& advance(double t, double h = 0) const {
    ok(contact_integrator_advance(handle.get(), t, h));
    return *this;
  }

  State values(const std::string& formulas) const {
    State result(1 + static_cast<std::size_t>(std::count(formulas.begin(), formulas.end(), ';')));
    ok(contact_integrator_evaluate(handle.get(), formulas.c_str(), result.data(), length_of(result)));
    return result;
  }

  double value(const std::string& formula) const { return values(formula).front(); }

  std::string names(const char* kind) const {
    return written([&](char* text, std::int64_t capacity, std::int64_t* needed) {
      return contact_integrator_get_names(handle.get(), kind, text, capacity, needed);
    });
  }

  std::string equations() const {
    return written([&](char* text, std::int64_t capacity, std::int64_t* needed) {
      return contact_integrator_get_equations(handle.get(), text, capacity, needed);
    });
  }

  bool describes(const std::string& words) const { return description(handle).find(words) != std::string::npos; }

  IntegratorHandle handle;

 private:
  static std::string written(const std::function<contact_status(char*, std::int64_t, std::int64_t*)>& write) {
    std::int64_t needed = 0;
    ok(write(nullptr, 0, &needed));
    std::vector<char> text(static_cast<std::size_t>(needed));
    ok(write(text.data(), needed, &needed));
    return text.data();
  }
};

// y' = rates(t, y) from t = 0 to t_end, by the classical method of Runge and Kutta.
inline State runge_kutta(const std::function<State(double, const State&)>& rates, State y, double t_end, int steps) {
  const double h = t_end / steps;
  const auto moved = [](State from, double by, const State& rate) {
    for (std::size_t i = 0; i < from.size(); ++i) from[i] += by * rate[i];
    return from;
  };
  for (int step = 0; step < steps; ++step) {
    const double t = step * h;
    const State k1 = rates(t, y);
    const State k2 = rates(t + h / 2, moved(y, h / 2, k1));
    const State k3 = rates(t + h / 2, moved(y, h / 2, k2));
    const State k4 = rates(t + h, moved(y, h, k3));
    y = moved(moved(moved(moved(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
  }
  return y;
}

// "x[1];x[2];…" for the pattern "x[{}]".
inline std::string all_of_array(const char* pattern, int first, int last) {
  std::vector<std::string> names;
  for (int i = first; i <= last; ++i) names.push_back(fmt::format(fmt::runtime(pattern), i));
  return fmt::format("{}", fmt::join(names, ";"));
}

inline double distance(const State& a, const State& b) { return distance(Outcome{a}, Outcome{b}); }

}  // namespace contact::testing
