#include "run/formulas/rate_noise.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "symbolic/derivative.hpp"
#include "symbolic/running_error.hpp"

namespace contact {

HamiltonianFeatures::HamiltonianFeatures(const Hamiltonian& hamiltonian, const Plan& plan)
    : features_(std::nullopt, hamiltonian, plan), n_(hamiltonian.dimension()) {
  const Scope& scope = features_.scope();
  const Expr h = scope.roots().front();
  const Vector coordinates = symbols_in({h}, role::position | role::action | role::momentum);
  for (const Expr coordinate : coordinates) places_.push_back(scope.source_of(coordinate).index);
  errors_.push_back({nullptr, 0, scope.bind(running_errors(joined({h}, gradient(h, coordinates)), Inputs::exact))});

  const Vector sums = Loops::sums_in({h});
  const Vector slopes = gradient(h, sums);
  Vector weights(sums.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const std::size_t sum = scope.source_of(sums[i]).index;
    weights[sum] = abs(slopes[i]);
    for (const Nest& nest : scope.sums().all[sum].nests) {
      const Vector errors = running_errors(joined({nest.body}, nest.slopes), Inputs::exact);
      errors_.push_back({&nest, sum, scope.bind(errors, &nest)});
    }
  }
  weights_ = scope.bind(weights);
}

RateNoise::RateNoise(std::shared_ptr<const HamiltonianFeatures> hamiltonian_features)
    : hamiltonian_features_(std::move(hamiltonian_features)),
      scope_(hamiltonian_features_->features_.scope()),
      weights_(hamiltonian_features_->weights_.tape) {
  for (const HamiltonianFeatures::Errors& errors : hamiltonian_features_->errors_)
    errors_.emplace_back(errors.tape.tape);
}

// The error of ∂H/∂x_i goes to the rate of p_i, and that of ∂H/∂p_i to the rate of x_i. The error of H itself goes to
// the rate of u.
void RateNoise::operator()(Point point, const ParameterValues& parameters, double* noise) {
  const std::size_t n = hamiltonian_features_->n_;
  std::fill_n(noise, 2 * n + 1, 0);
  scope_.load(parameters, 0);
  scope_.run(hamiltonian_features_->weights_, weights_, point);
  for (std::size_t group = 0; group < errors_.size(); ++group) {
    const HamiltonianFeatures::Errors& errors = hamiltonian_features_->errors_[group];
    ScalarEvaluator<double>& evaluator = errors_[group];
    const double weight = errors.nest == nullptr ? 1 : *weights_.output(errors.sum);
    for_each_term(errors.nest, [&](const Term& term) {
      scope_.run(errors.tape, evaluator, point, term);
      noise[n] += weight * *evaluator.output(0);
      for (std::size_t i = 1; i < errors.tape.tape.outputs.size(); ++i) {
        const std::size_t place = errors.nest == nullptr ? hamiltonian_features_->places_[i - 1] : term.place_of(i - 1);
        if (place != n) noise[place < n ? place + n + 1 : place - n - 1] += weight * *evaluator.output(i);
      }
    });
  }
  std::replace_if(
      noise, noise + 2 * n + 1, [](double value) { return !std::isfinite(value); }, 0);
}

}  // namespace contact
