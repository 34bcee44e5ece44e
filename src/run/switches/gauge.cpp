#include "run/switches/gauge.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {

double Slopes::along(const double* change) const {
  double sum = 0;
  for (const auto& [place, slope] : by_state) sum += slope * change[place];
  return sum;
}

Gauge::Gauge(const Method& method, const ParameterValues& parameters)
    : method_(&method),
      parameters_(&parameters),
      n_(plan().graph().dimension()),
      has_poles_(plan().has_poles()),
      scope_(switches().scope()),
      gradients_(switches().gradients(), scope_) {
  for (const Switches::Group& group : switches().groups()) {
    evaluators_.emplace_back(group.values.tape);
    values_.emplace_back(group.arguments.size());
  }
}

double Gauge::value(const Switch& of, Point point) {
  load_parameters();
  ScalarEvaluator<double>& evaluator = evaluators_[static_cast<std::size_t>(of.group - switches().groups().data())];
  scope_.run(of.group->values, evaluator, point, of.term);
  return *evaluator.output(of.index) - of.level;
}

void Gauge::measure(const Switch& of, Point point, Slopes& slopes) {
  load_parameters();
  slopes.by_time = 0;
  slopes.by_state.clear();
  slopes.by_parameter.clear();
  const auto [value, rounding] =
      gradients_.run(of.argument().gradient, point, of.term, [&slopes](BoundTape::Input by, double slope) {
        if (slope == 0) return;
        if (by.from == BoundTape::Input::From::time) {
          slopes.by_time += slope;
        } else {
          (by.from == BoundTape::Input::From::place ? slopes.by_state : slopes.by_parameter)
              .emplace_back(by.index, slope);
        }
      });
  slopes.value = value - of.level;
  slopes.rounding = (std::isfinite(rounding) ? rounding : 0) + kNearUnderflow;
}

void Gauge::find_slopes(Point point, Field& field) {
  load_parameters();
  field.slopes.assign(2 * n_ + 1, 0);
  const auto add = [&field](BoundTape::Input by, double slope) { field.slopes[by.index] += slope; };
  field.energy = gradients_.run(switches().hamiltonian().value(), point, {}, add).value;
}

// x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u.
void Gauge::measure(Point point, Field& field) {
  find_slopes(point, field);
  field.rates.resize(2 * n_ + 1);
  field.rates[n_] = -field.energy;
  for (std::size_t x = 0, p = n_ + 1; x < n_; ++x, ++p) {
    field.rates[x] = field.slopes[p];
    field.rates[n_] += point.record[p] * field.slopes[p];
    field.rates[p] = -field.slopes[x] - point.record[p] * field.slopes[n_];
  }
  if (!has_poles_) return;
  // Near a pole the two terms of u' are huge, and cancel. At p = 0 they do not.
  at_rest_.assign(point, plan().record_size());
  std::fill_n(&at_rest_.record[n_ + 1], n_, 0);
  find_slopes(at_rest_, field_at_rest_);
  field.rates[n_] = -field_at_rest_.energy;
}

void Gauge::find_noise(Point point, std::vector<double>& noise) {
  noise.resize(2 * n_ + 1);
  RateNoise& of_rates = noise_ ? *noise_ : noise_.emplace(method_->hamiltonian_features());
  of_rates(point, *parameters_, noise.data());
}

// With P = μp, the homogeneous form is P' = −μH_x and μ' = μH_u. The conformal factor is 1/μ.
void Gauge::drift(const Field& field, double tau, Spot& spot) const {
  const double growth = tau * field.slopes[n_];
  for (std::size_t i = 0; i <= 2 * n_; ++i) spot.record[i] += tau * field.rates[i] / (i > n_ ? 1 + growth : 1);
  rescale(growth, tau, spot.record.data());
  spot.t += tau;
}

void Gauge::leap(const Field& field, double tau, Spot& spot) {
  middle_ = spot;
  drift(field, tau / 2, middle_);
  Field& middle = middle_field_;
  measure(middle_, middle);
  const double mu = 1 + tau / 2 * field.slopes[n_];
  middle.slopes[n_] *= mu;
  for (std::size_t x = 0, p = n_ + 1; x < n_; ++x, ++p) {
    middle.rates[p] = -mu * middle.slopes[x] - spot.record[p] * middle.slopes[n_];
  }
  drift(middle, tau, spot);
}

void Gauge::rescale(double excess, double direction, double* record) const {
  double* tallies = record + 2 * n_ + 1;
  const double change = tallies[kLogFactorRest] - (excess > -1 ? std::log1p(excess) : std::log(-1 - excess));
  const double sum = tallies[kLogFactor] + change;
  tallies[kLogFactorRest] = change - (sum - tallies[kLogFactor]);
  tallies[kLogFactor] = sum;
  if (excess < -1) tallies[kPoles] += side_of(direction);
}

}  // namespace contact
