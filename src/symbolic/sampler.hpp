// Evaluates expressions at points, directly on the graph. The planner uses it, since it does not depend on a back end.
#pragma once

#include <cmath>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

template <class Real>
class Sampler {
 public:
  // The roots must call no procedure, and must depend on no symbols but these.
  Sampler(const Vector& roots, const Vector& symbols) : nodes_(nodes_below(joined(roots, symbols))) {
    ExprMap<std::size_t> places;
    for (const Expr node : nodes_) {
      places.emplace(node, operands_.size());
      auto& operands = operands_.emplace_back();
      for (std::size_t i = 0; i < node.arity(); ++i) operands[i] = places.at(node[i]);
      values_.push_back(node.value());
    }
    for (const Expr symbol : symbols) inputs_.push_back(places.at(symbol));
    for (const Expr root : roots) outputs_.push_back(places.at(root));
  }

  std::size_t size() const { return nodes_.size(); }

  std::vector<Real> operator()(const std::vector<Real>& point) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) values_[inputs_[i]] = point[i];
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Real a = values_[operands_[i][0]];
      const Real b = values_[operands_[i][1]];
      switch (nodes_[i].op()) {
        case Op::add: values_[i] = a + b; break;
        case Op::mul: values_[i] = a * b; break;
        case Op::pow: values_[i] = std::pow(a, b); break;
        case Op::elementary: values_[i] = value_of(nodes_[i].function(), a, b); break;
        case Op::abs: values_[i] = std::abs(a); break;
        case Op::select: values_[i] = a > 0 ? b : values_[operands_[i][2]]; break;
        default: break;
      }
    }
    std::vector<Real> results;
    results.reserve(outputs_.size());
    for (const std::size_t output : outputs_) results.push_back(values_[output]);
    return results;
  }

 private:
  Vector nodes_;
  std::vector<std::array<std::size_t, 3>> operands_;
  std::vector<Real> values_;
  std::vector<std::size_t> inputs_;
  std::vector<std::size_t> outputs_;
};

}  // namespace contact
