// The rule for the size of the next step. It sees a few numbers and no state, so that a kernel could run it as well.
//
// It works with ratios of times alone. So when the units change by powers of two, the steps stay the very same.
#pragma once

#include <cstdint>

#include "run/tolerance/attempt.hpp"

namespace contact {

// All that one trajectory remembers of its steps. The times are sizes, and 0 before the first step.
struct Pace {
  double next = 0;           // the step to try
  double ideal = 0;          // the step that would have suited the error of the last one, or 0 if that is not known
  double longest = 0;        // of the steps so far
  double scale = 0;          // by which a step counts as vanishing: the longest, or what the first might have been
  double most_energy = 0;    // of their verdicts
  double crawl_step = 0;     // with which the count of crawls began
  std::uint64_t crawls = 0;  // attempts in a row at steps so short that the run gets nowhere
};

class PaceRule {
 public:
  // No step is longer than this many times the one that was tried before it. contact.h promises that.
  static constexpr double kMostGrowth = 4;

  // `operations` are those of a step of the kernel.
  PaceRule(double order, double tolerance, double operations);

  // For the step of this size, when `left` is the time still to go. Returns whether to accept it. `is_retry` tells
  // that the attempt before was rejected.
  bool judge(const Verdict& verdict, double size, double left, bool is_retry, Pace& pace) const;

  // Whether the steps have shrunk so far, or stayed so short for so long, that the run is to fail.
  bool is_stuck(const Pace& pace, bool has_rejected) const;

  // Whether the steps are so short that the errors of the earlier ones may have shifted the time by more.
  static bool has_collapsed(const Pace& pace);

  // The step with which a run starts.
  static double first_step(double span);

 private:
  double error_near_removable(const Verdict& verdict, double error, bool is_last) const;

  double exponent_;
  double depth_;
  double lenience_;  // the excess that may pass near a zero that cancels
  std::uint64_t most_crawls_;
};

}  // namespace contact
