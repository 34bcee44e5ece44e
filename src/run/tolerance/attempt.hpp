// One attempt at a variable step. The step is taken twice: in kParts equal parts, which gives the fine result, and in
// one part, which gives the coarse result. Their difference estimates the error.
//
// That works for any plan. The run goes on from the fine result, so every step is a contact map. For a method of order
// k, the error of the fine result is about kParts^k times smaller than the difference. So the difference can be
// measured even where the error itself is far below round-off.
//
// The two results also differ by rounding, which no shorter step would cure. This class therefore estimates that share
// of the difference, which it calls noise, so that the control can allow for it.
#pragma once

#include <memory>
#include <vector>

#include "run/formulas/feature_watch.hpp"
#include "run/tolerance/step_error.hpp"
#include "run/watch/sensitivity.hpp"

namespace contact {

// What an attempt needs to know about the earlier steps of the run.
struct Past {
  bool has_steps;
  double most_energy;  // the largest Verdict::energy of those steps
};

// What an attempt has found. pace.hpp decides from this whether the step is accepted.
struct Verdict {
  bool has_failed = false;  // a step of the kernel gave no finite result
  Excess excess;
  Roughness roughness;
  double energy = 0;  // the size of p·dx/dt, which measures how vigorous the motion is
};

class Attempt {
 public:
  // The method must have a tolerance, and the parameters must outlive this object.
  Attempt(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // Tries a step of size h from the record at the time t. If `tracked` is not null, the error of its Jacobian or
  // Lyapunov vectors counts too. Throws if a callback fails.
  Verdict make(const double* record, double t, double h, Sensitivity* tracked, Past past);

  // The kParts + 1 records of the last attempt: at its start, and after each part.
  const double* records() const { return records_.data(); }

  // The sizes by which the state was judged in the last attempt. This is valid only if nothing is tracked.
  const ErrorMeasure& measure() const { return measure_; }

  // Throws the error of the last step of the kernel that has failed.
  [[noreturn]] void fail() const;
  bool has_jacobian_failed() const { return failed_tracking_ != nullptr; }

  SideStepper& stepper() { return stepper_; }
  FeatureWatch& features() { return features_; }

 private:
  const double* step(const double* record, double t, double h, std::size_t habit);
  const double* step_in_halves(const double* record, double t, double h);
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
  std::vector<double> records_;     // the records at the start and after each part, and then the coarse result
  std::vector<double> controlled_;  // write_controlled() of each of those records, and two spare rows
  std::vector<double> noise_;
  std::vector<double> nudges_;  // what nudge_start() has added to each component of the state
  std::vector<double> nudged_;  // the starting record with those nudges
  std::vector<double> columns_;
};

}  // namespace contact
