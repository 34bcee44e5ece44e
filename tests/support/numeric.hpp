// Numbers from expressions and plans.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "plan/choose/plan.hpp"
#include "support/reference.hpp"

namespace contact::testing {

// Expressions as a function of the state (x, u, p), the time and the duration.
template <class Real>
class FunctionOf {
 public:
  FunctionOf(const Vector& roots, ParameterMap parameters)
      : tape_(lower(roots)),
        evaluator_(tape_),
        sites_(std::make_shared<Sites>(stage_procedures(roots.front().graph()), 1, nullptr)),
        parameters_(std::move(parameters)) {}

  std::vector<Real> operator()(const std::vector<Real>& z, Real t = 0, Real tau = 0, Real sigma = 0) {
    for (std::size_t i = 0; i < tape_.inputs.size(); ++i) {
      const Expr symbol = tape_.inputs[i];
      const std::size_t n = symbol.graph().dimension();
      Real& input = *evaluator_.input(i);
      switch (symbol.roles()) {
        case role::position: input = z.at(symbol.index()); break;
        case role::action: input = z.at(n); break;
        case role::momentum: input = z.at(n + 1 + symbol.index()); break;
        case role::time: input = t; break;
        case role::duration: input = symbol.index() == kSecondDuration ? sigma : tau; break;
        default: input = parameters_.at(symbol.graph().parameters().at(symbol.index()));
      }
    }
    const double completed = 0;
    sites_->begin(1, &completed);
    evaluator_.run(sites_->table());
    std::vector<Real> values;
    for (std::size_t i = 0; i < tape_.outputs.size(); ++i) values.push_back(*evaluator_.output(i));
    return values;
  }

 private:
  Tape tape_;
  ScalarEvaluator<Real> evaluator_;
  std::shared_ptr<Sites> sites_;
  ParameterMap parameters_;
};

using Function = FunctionOf<long double>;

// The value of a formula at a state.
double value_at(const Problem& problem);

// The same for another formula.
double value_of(const std::string& formula, Problem at);

Plan plan_of(const std::vector<std::string>& pieces, std::int64_t n = 1, const std::string& options = "");

// The names of the flows of its pieces, with commas between.
std::string flows_of(const std::string& formula, std::int64_t n = 1, const std::string& options = "");

// The contact defect ‖α(z̄)J − c·α(z)‖ / (‖α(z̄)‖ ‖J‖) of a map with the conformal factor c, in double.
double contact_defect(const State& z, const State& image, const std::vector<double>& jacobian_by_rows, double c);

// That of any map at z, with J from central differences of order 8. They are good to about 1e-13.
double contact_defect(const std::function<Outcome(const State&)>& map, const State& z);

// That of one whole step of exact flows. J is the product of the derivatives of the flows' own expressions, and c is
// their own too.
double contact_defect(const Plan& plan, const Problem& problem, double h);

}  // namespace contact::testing
