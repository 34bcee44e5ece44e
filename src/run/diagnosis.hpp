// Finds out why a step failed. A kernel only notices that a result is not finite, so the step is replayed with care.
#pragma once

#include <string>
#include <vector>

#include "backend/replay.hpp"
#include "error/error.hpp"
#include "plan/plan.hpp"

namespace contact {

class Diagnosis {
 public:
  // The plan must outlive the diagnosis.
  explicit Diagnosis(const Plan& plan) : plan_(plan), replay_(plan.program) {}

  // Replays the step of size h from the record at the time t, and returns the status for its failure.
  contact_status examine(const double* record, const std::vector<double>& parameters, double t, double h);

  // For the step last examined: the time, the piece, and what to try.
  std::string message() const;

 private:
  const Plan& plan_;
  Replay replay_;
  std::optional<Replay::Failure> failure_;
  std::vector<double> record_;
  double t_ = 0;
  double h_ = 0;
};

}  // namespace contact
