// Carries small variations of the state along a run. They are the columns of its Jacobian, or of the orthonormal frame
// whose stretching gives its Lyapunov exponents (frame.hpp).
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
  Variations& variations() { return variations_; }

  // Call this after a parameter has changed.
  void forget_parameters() { stale_ = true; }

  // Call this at the start of each step of the run. The next two functions go on from the variations as they are now.
  void begin_step() { at_start_ = variations_; }

  // Carries the variations through the step, which may have several parts. It changes nothing if it fails. If a kernel
  // has carried them through this very step already, `carried` may hold its result (Variations::pack_carried).
  void follow(const Stride& stride, const ParameterValues& parameters, const double* carried = nullptr);

  // The Jacobian or the exponents at the time τ within the step, for the formulas that use them. They come from a side
  // step, and last until the next call.
  const double* values_at(const Stride& stride, double tau, const ParameterValues& parameters);

  // The same for the present variations, which belong to the time t.
  const double* values(double t) { return values_of(variations_, t, exponents_); }

  // The same for any variations. `room` takes the exponents.
  static const double* values_of(const Variations& variations, double t, std::vector<double>& room);

  // Carries the variations through one step of the kernel, from the state z at the time t.
  void step(const double* z, const ParameterValues& parameters, double t, double h) {
    step(variations_, z, parameters, t, h);
  }

  // Throws the error for such a step, which has failed in a kernel that carries the variations. It changes nothing.
  [[noreturn]] void explain_failure(const double* z, const ParameterValues& parameters, double t, double h);

  // Takes other columns through such a step, and returns whether that succeeded. If not, fail() throws the error.
  bool carry(const double* z, const ParameterValues& parameters, double t, double h, const double* from, double* to);
  [[noreturn]] void fail() const;
  bool was_refused() const { return is_refusal(fault_.status); }

 private:
  void step(Variations& moving, const double* z, const ParameterValues& parameters, double t, double h);
  void move(Variations& moving, const Stride& stride, double tau, const ParameterValues& parameters);
  bool prepare(Variations& moving, const Stride& stride, double tau, const ParameterValues& parameters);
  bool carry_block(std::size_t first, const double* z, const double* from, double* to);

  std::size_t rows_;
  Variations variations_;
  Stepper stepper_;
  ParameterValues parameters_;  // the run's, and then the variation of each varied one in each column
  bool stale_ = true;
  double filled_for_ = 0;  // the h of the member table, if one block holds all the columns
  std::vector<double> next_;
  std::vector<double> exponents_;
  Variations at_start_;  // of the step
  Variations aside_;     // after a side step
  double t_ = 0;         // when the last step began
  double h_ = 0;
  Fault fault_;
};

}  // namespace contact
