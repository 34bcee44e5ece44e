// One attempt at a step: it is taken in kParts equal parts and once more in one, and the two results are compared.
//
// That works for any plan, and the run goes on from the parts, each of which is a contact map. For a method of order k
// their error is smaller than the difference by about kParts^k. So the estimate stands well above round-off even where
// the error itself is far below it.
#pragma once

#include <memory>
#include <vector>

#include "run/formulas/feature_watch.hpp"
#include "run/tolerance/step_error.hpp"
#include "run/watch/sensitivity.hpp"

namespace contact {

// What an attempt needs to know of the steps before it. It matters only where H has callbacks.
struct Past {
  bool has_steps;
  double most_energy;  // of their verdicts
};

struct Verdict {
  bool has_failed = false;  // a step of the kernel gave no finite result
  Excess excess;
  Roughness roughness;
  double energy = 0;  // of the motion, as the size of p·dx/dt
};

class Attempt {
 public:
  // The parameters must outlive it. The method has a tolerance.
  Attempt(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // Of the step of size h from the record at the time t, which also covers what is tracked. Throws if a callback fails.
  Verdict make(const double* record, double t, double h, Sensitivity* tracked, Past past);

  // The records of the last attempt: at its start, and after each part.
  const double* records() const { return records_.data(); }

  // How the state of the last attempt was judged, if nothing is tracked.
  const ErrorMeasure& measure() const { return measure_; }

  // Throws the error of the step of the kernel that has failed last.
  [[noreturn]] void fail() const;
  bool has_jacobian_failed() const { return failed_tracking_ != nullptr; }

  SideStepper& stepper() { return stepper_; }
  FeatureWatch& features() { return features_; }

 private:
  const double* step(const double* record, double t, double h, std::size_t habit);
  bool carry(Sensitivity& tracked, const double* record, double t, double h, const double* from, double* to);
  double* record_of(std::size_t k) { return &records_[k * record_size_]; }
  double time_of(std::size_t k) const { return t_ + static_cast<double>(k) * (h_ / kParts); }

  void write_controlled(const double* record, double* values) const;
  Excess judge_state();
  bool judge_columns(Sensitivity& tracked, Excess& excess);
  double* find_noise_of_columns(Sensitivity& tracked, std::size_t size);
  void add_noise_of_cancelling(const double* column, double* noise) const;
  void nudge_start();
  void find_noise();
  void add_noise_of_gadgets();
  void add_noise_of_callbacks();
  void look_across_ends();
  double energy() const;

  const Plan* plan_;
  const ParameterValues* parameters_;
  std::size_t n_;
  std::size_t record_size_;
  double order_;
  bool has_poles_;
  bool has_gadgets_ = false;
  bool has_callbacks_ = false;
  SideStepper stepper_;
  FeatureWatch features_;
  RateNoise rate_noise_;
  ErrorMeasure measure_;
  const Sensitivity* failed_tracking_ = nullptr;

  double t_ = 0;
  double h_ = 0;
  Past past_{};
  std::vector<double> records_;     // after them, that of the step in one part
  std::vector<double> controlled_;  // the values that are judged, for each of those records, and two spare rows
  std::vector<double> noise_;
  std::vector<double> nudges_;  // of the state
  std::vector<double> nudged_;  // the record with those
  std::vector<double> columns_;
};

}  // namespace contact
