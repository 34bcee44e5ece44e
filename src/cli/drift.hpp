// Watches a run for a drift of H/c, which the exact flow conserves if H is free of t.
#pragma once

#include <contact/contact.hpp>
#include <optional>
#include <string>
#include <vector>

namespace cli {

class Drift {
 public:
  // The integrator stands at the start of the run, and must outlive the watch.
  Drift(const std::string& formula, const contact::Integrator& run);

  // At the present state of the run.
  void look();

  // About what it has seen, if that is bad.
  std::optional<std::string> note() const;

 private:
  struct Look {
    double t;
    double drift;  // |H − c·H(0)|
  };

  double kinetic_scale();

  const contact::Integrator& run_;
  std::string value_;          // the formula for the value of H
  bool is_too_large_ = false;  // to write out its kinetic energy
  double t_start_;
  double start_;                  // H(0)
  bool may_start_on_jump_;        // where H lies between its two sides, so that the first look must tell H(0)
  std::vector<Look> suspicious_;  // each worse than the one before
  double kinetic_sum_ = 0;        // over the looks since the first of those
  double kinetic_looks_ = 0;
};

}  // namespace cli
