// The replay of a Program. It interprets one tape for each routine, with nothing computed ahead.
#pragma once

#include <optional>
#include <vector>

#include "backend/execute/domain_checks.hpp"
#include "backend/execute/kernel.hpp"
#include "backend/execute/procedure_sites.hpp"
#include "symbolic/program.hpp"

namespace contact {

class TapeReplay : public Replay {
 public:
  explicit TapeReplay(Program program);

  std::optional<Failure> step(std::vector<double>& kept, const std::vector<double>& parameters, double t,
                              double h) override;

 private:
  struct Body {
    Vector inputs;
    DomainChecks checks;  // the outputs are the slots, and then the operands of these checks
    ScalarEvaluator<double> evaluator;
  };

  Fault run_call(const Call& call, const std::vector<double>& parameters, double t, double h);

  Program program_;
  ExprMap<std::size_t> slot_of_;
  std::vector<Body> bodies_;
  Sites sites_;
  double completed_ = 0;
  std::vector<double> slots_;
};

}  // namespace contact
