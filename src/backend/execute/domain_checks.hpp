// Tells which edge of a domain a failed step has crossed. A kernel sees only the NaN that positive() gives there.
#pragma once

#include <vector>

#include "backend/tape/evaluator.hpp"

namespace contact {

class DomainChecks {
 public:
  // Finds every use of positive() in the expressions.
  explicit DomainChecks(const Vector& roots) {
    for (const Expr e : nodes_below(roots)) {
      if (e.op() != Op::positive) continue;
      operands_.push_back(e[0]);
      statuses_.push_back(static_cast<contact_status>(e.value()));
    }
  }

  // The values that must be positive.
  const Vector& operands() const { return operands_; }

  // The status of the first check that fails, or CONTACT_OK. The evaluator has the operands as its outputs from `first`
  // on.
  contact_status status(const ScalarEvaluator<double>& evaluator, std::size_t first) const {
    for (std::size_t i = 0; i < statuses_.size(); ++i) {
      if (*evaluator.output(first + i) <= 0) return statuses_[i];
    }
    return CONTACT_OK;
  }

 private:
  Vector operands_;
  std::vector<contact_status> statuses_;
};

}  // namespace contact
