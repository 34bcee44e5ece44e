// The rule that accepts or rejects an attempt, and sets the size of the next one. It sees only a few numbers and not
// the state.
//
// It uses only ratios of times. So if the units change by powers of two, the run takes exactly the same steps.
#pragma once

#include <cstdint>

#include "run/tolerance/attempt.hpp"

namespace contact {

// All that a trajectory remembers of its earlier steps. Step sizes are without sign, and are 0 before the first step.
//
// A crawl is an attempt with a step so short that the run gets nowhere. Too many crawls in a row make the run fail.
struct Pace {
  double next = 0;           // the size of the next attempt
  double ideal = 0;          // the size that would have given the last step the error aimed at, or 0 if unknown
  double longest = 0;        // the longest step so far
  double scale = 0;          // the time scale of the run: the longest step, or how long the first might have been
  double most_energy = 0;    // the largest Verdict::energy so far
  double crawl_step = 0;     // the size of the step with which the present series of crawls began
  std::uint64_t crawls = 0;  // the number of crawls in that series
};

class PaceRule {
 public:
  // A step is at most this many times as long as the attempt before it. contact.h promises that.
  static constexpr double kMostGrowth = 4;

  // `operations` is the cost of one step of the kernel. It decides how many crawls are allowed.
  PaceRule(double order, double tolerance, double operations);

  // Returns whether to accept an attempt of this size, and updates the pace. `left` is the time that was still to go at
  // its start. `is_retry` tells that the attempt before it was rejected.
  bool judge(const Verdict& verdict, double size, double left, bool is_retry, Pace& pace) const;

  // Whether the steps have become so short, or have crawled for so long, that the run must fail.
  bool is_stuck(const Pace& pace, bool has_rejected) const;

  // Whether the steps have become shorter than the uncertainty that the errors of earlier steps give to the time. The
  // run then cannot tell whether it ends before a blow-up or on it.
  static bool has_collapsed(const Pace& pace);

 private:
  double error_near_removable(const Verdict& verdict, double error, bool is_last) const;

  // The step size changes as the error to the power −exponent_.
  double exponent_;

  // A step shorter than this fraction of the time scale may cross a kink, or start a component off from zero.
  double depth_;

  // The excess that may pass near a removable singularity, such as that of sin(x)/x at 0.
  double lenience_;

  std::uint64_t most_crawls_;
};

}  // namespace contact
