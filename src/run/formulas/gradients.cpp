#include "run/formulas/gradients.hpp"

#include <cmath>

#include "symbolic/derivative.hpp"
#include "symbolic/running_error.hpp"

namespace contact {

std::size_t GradientTapes::add(Expr e, const Nest* nest, bool is_complete) {
  const Vector symbols = symbols_in({e}, is_complete ? role::any : role::state);
  const Expr rounding = is_complete ? running_errors({e}, Inputs::rounded).front() : e.graph().constant(0);
  Entry entry{scope_->bind(joined({e, rounding}, gradient(e, symbols)), nest), scope_->bind(symbols, nest).inputs,
              is_complete};
  for (const BoundTape::Input& symbol : entry.symbols) {
    if (symbol.from != BoundTape::Input::From::sum) continue;
    for (const Nest& inner : scope_->sums().all[symbol.index].nests) {
      const std::pair key(&inner, is_complete);
      if (bodies_.count(key) == 0) bodies_.emplace(key, add(inner.body, &inner, is_complete));
    }
  }
  entries_.push_back(std::move(entry));
  return entries_.size() - 1;
}

GradientEvaluator::Value GradientEvaluator::run(std::size_t index, Point point, const Term& term, const Sink& sink,
                                                double weight) {
  using From = BoundTape::Input::From;
  const GradientTapes::Entry& entry = tapes_->entries_[index];
  const Sums& sums = tapes_->scope_->sums();
  std::optional<ScalarEvaluator<double>>& slot = evaluators_[index];
  ScalarEvaluator<double>& evaluator = slot ? *slot : slot.emplace(entry.tape.tape);
  scope_->run(entry.tape, evaluator, point, term);
  Value result{*evaluator.output(0), *evaluator.output(1)};
  for (std::size_t i = 0; i < entry.symbols.size(); ++i) {
    const BoundTape::Input symbol = entry.symbols[i];
    const double slope = weight * *evaluator.output(2 + i);
    if (symbol.from == From::sum) {
      for (const Nest& nest : sums.all[symbol.index].nests) {
        const std::size_t body = tapes_->bodies_.at({&nest, entry.is_complete});
        for_each_term(&nest, [&](const Term& inner) {
          result.rounding += std::abs(slope) * run(body, point, inner, sink, slope).rounding;
        });
      }
    } else if (symbol.from != From::element) {
      sink(symbol, slope);
    } else if (const Element& element = term.nest->elements[symbol.index]; element.of == Element::Of::state) {
      sink({From::place, term.place_of(symbol.index)}, slope);
    } else if (element.of == Element::Of::parameters) {
      sink({From::parameter, sums.arrays[element.array][term.place_of(symbol.index)]}, slope);
    }
  }
  return result;
}

}  // namespace contact
