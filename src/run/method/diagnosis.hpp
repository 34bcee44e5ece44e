// Finds out why a step failed. A kernel only notices that a result is not finite, so the step is replayed with care.
#pragma once

#include <string>
#include <vector>

#include "backend/execute/kernel.hpp"
#include "error/error.hpp"
#include "plan/choose/plan.hpp"

namespace contact {

// Writes a state for a message. Of a large state it gives only the largest components.
std::string state_text(const Plan& plan, const double* record);

class Diagnosis {
 public:
  // The plan must outlive the diagnosis.
  explicit Diagnosis(const Plan& plan) : plan_(plan) {}

  // Returns the status for the failed step of size h from the record at the time t. If the kernel recorded a fault,
  // that is the cause, and nothing is replayed: a callback need not fail twice.
  contact_status examine(const double* record, const std::vector<double>& parameters, double t, double h, Fault fault);

  // The message about the step that was examined last. It gives the time, the piece, and what to try.
  std::string message() const;

 private:
  const Plan& plan_;
  std::unique_ptr<Replay> replay_;      // made on first use
  std::optional<std::size_t> routine_;  // the one that failed in the replay
  Fault fault_;
  std::vector<double> record_;
  std::vector<double> parameters_;
  double t_ = 0;
  double h_ = 0;
};

}  // namespace contact
