// One trajectory.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "backend/stepper.hpp"
#include "run/clock.hpp"
#include "run/method.hpp"
#include "run/parameters.hpp"
#include "run/record.hpp"

namespace contact {

class Integrator {
 public:
  Integrator(const Hamiltonian& hamiltonian, std::string_view options);

  void set_parameter(std::string_view name, double value);
  void set_state(double t, const double* z, std::int64_t length);
  void step(double h, std::int64_t steps);

  // Copies the state to z, and returns the time.
  double get_state(double* z, std::int64_t length) const;
  Conformal conformal() const;
  std::string describe() const;

  const std::shared_ptr<const Method>& method() const { return method_; }
  const Parameters& parameters() const { return parameters_; }

 private:
  void require_state() const;

  std::shared_ptr<const Method> method_;
  Parameters parameters_;
  Stepper stepper_;             // its one lane holds the record
  std::optional<Clock> clock_;  // none until a state is set
};

}  // namespace contact
