// Carries small variations of the state along a run. They are the columns of its Jacobian, or of the orthonormal frame
// whose stretching gives its Lyapunov exponents.
//
// Each column is a lane of the variational kernel. That kernel starts every step afresh from the run's own state, so
// the run keeps its bits, and the derivative is taken along it.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "backend/stepper.hpp"
#include "run/method/method.hpp"
#include "run/time/stride.hpp"
#include "run/watch/variations.hpp"

namespace contact {

class Sensitivity {
 public:
  // If the variations have no columns yet, they get those of a run that is just starting.
  Sensitivity(const Method& method, Variations variations);

  const Variations& variations() const { return variations_; }

  void restart(double t);

  // Call this after a parameter has changed.
  void forget_parameters() { stale_ = true; }

  // Carries the variations through a step of the run, which may have several parts. It changes nothing if it fails.
  void follow(const Stride& stride, const ParameterValues& parameters);

  // Carries them through one step of the kernel, from the state z at the time t.
  void step(const double* z, const ParameterValues& parameters, double t, double h);

  // Takes other columns through such a step, and returns whether that succeeded. If not, fail() throws the error.
  bool carry(const double* z, const ParameterValues& parameters, double t, double h, const double* from, double* to);
  [[noreturn]] void fail() const;
  bool was_refused() const { return is_refusal(fault_.status); }

  // The Lyapunov exponents of the run up to the time t. The largest comes first.
  std::vector<double> exponents(double t) const;

 private:
  bool carry_block(std::size_t first, const double* z, const double* from, double* to);
  void orthonormalise(double t);

  std::size_t rows_;
  Variations variations_;
  Stepper stepper_;
  ParameterValues parameters_;  // the run's, and then the variation of each varied one in each column
  bool stale_ = true;
  double filled_for_ = 0;  // the h of the member table, if one block holds all the columns
  std::vector<double> next_;
  std::vector<double> growth_;
  Variations before_;  // a copy, to go back to if a later part of a step fails
  double t_ = 0;       // when the last step began
  double h_ = 0;
  Fault fault_;
};

}  // namespace contact
