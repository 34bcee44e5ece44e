// Evaluates expressions of a scope together with their first derivatives, through looped sums too.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "run/formulas/scope.hpp"

namespace contact {

// The tapes. Once they are all added this object never changes, so threads can share it.
class GradientTapes {
 public:
  // The scope must outlive this object.
  explicit GradientTapes(const Scope& scope) : scope_(&scope) {}

  // Prepares an expression, which stands in the body of `nest` unless that is null, and returns its index. It is
  // differentiated by the state. If `is_complete`, also by the time and the parameters, and its rounding is estimated.
  std::size_t add(Expr e, const Nest* nest, bool is_complete);

 private:
  friend class GradientEvaluator;

  // The outputs of the tape are the value, its rounding error, and its derivative by each of the symbols.
  struct Entry {
    BoundTape tape;
    std::vector<BoundTape::Input> symbols;
    bool is_complete;
  };

  const Scope* scope_;
  std::vector<Entry> entries_;
  std::map<std::pair<const Nest*, bool>, std::size_t> bodies_;  // the entries for the bodies of sums
};

// Each thread needs an object of its own.
class GradientEvaluator {
 public:
  // Takes one term of the derivative by the time, by a place of the state or by a parameter.
  using Sink = std::function<void(BoundTape::Input by, double slope)>;

  struct Value {
    double value;
    double rounding;  // 0 unless the expression was added as complete
  };

  // The tapes and the evaluator of their scope must outlive this object.
  GradientEvaluator(const GradientTapes& tapes, ScopeEvaluator& scope)
      : tapes_(&tapes), scope_(&scope), evaluators_(tapes.entries_.size()) {}

  // Gives the sink the derivatives of the expression with this index, each multiplied by the weight.
  Value run(std::size_t index, Point point, const Term& term, const Sink& sink, double weight = 1);

 private:
  const GradientTapes* tapes_;
  ScopeEvaluator* scope_;
  std::vector<std::optional<ScalarEvaluator<double>>> evaluators_;  // each is made on first use
};

}  // namespace contact
