// Measures H and the arguments of its switches at any point. It takes no steps.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "run/method/method.hpp"

namespace contact {

// A point that owns its record.
struct Spot {
  void assign(Point point, std::size_t size) {
    t = point.t;
    record.assign(point.record, point.record + size);
  }
  operator Point() const { return {t, record.data()}; }  // NOLINT(google-explicit-constructor)

  double t = 0;
  std::vector<double> record;
};

// One surface on which H switches: g = 0, where g is an argument less a level.
struct Switch {
  const Switches::Argument& argument() const { return group->arguments[index]; }
  bool is_end_of_table() const {
    const Spline* table = argument().table;
    return table != nullptr && (level == table->knots().front() || level == table->knots().back());
  }
  bool is_inner_knot() const { return argument().table != nullptr && !is_end_of_table(); }

  const Switches::Group* group = nullptr;
  std::size_t index = 0;
  Term term;
  double level = 0;  // a knot of a table, or else 0
};

// H and the motion at a point.
struct Field {
  double energy = 0;           // H
  std::vector<double> slopes;  // its derivatives by x, u and p
  std::vector<double> rates;   // of x, u and p
};

// The g of a switch at a point, with its derivatives.
struct Slopes {
  using Terms = std::vector<std::pair<std::size_t, double>>;  // an index may occur more than once

  // dg/dt along a motion with these rates.
  double rate(const std::vector<double>& rates) const { return by_time + along(rates.data()); }

  // The change of g for this change of the state.
  double along(const double* change) const;

  double value = 0;
  double rounding = 0;
  double by_time = 0;
  Terms by_state;
  Terms by_parameter;
};

// -1, 0 or 1. It is 0 for a NaN.
inline double side_of(double g) { return g > 0 ? 1 : (g < 0 ? -1 : 0); }

// Each thread needs an object of its own.
class Gauge {
 public:
  static constexpr std::size_t kMaxPoints = 5;
  using Values = std::array<double, kMaxPoints>;

  // H must have switches. The method and the parameters must outlive this object.
  Gauge(const Method& method, const ParameterValues& parameters);
  Gauge(const Gauge&) = delete;
  Gauge& operator=(const Gauge&) = delete;

  // Call this after a parameter has changed.
  void forget_parameters() { has_parameters_ = false; }

  const Plan& plan() const { return method_->plan(); }
  const Switches& switches() const { return *method_->switches(); }
  bool has_poles() const { return has_poles_; }

  // Calls visit(switch, values) with the values of each argument at the points. The level of the switch is 0.
  template <class Visit>
  void for_each(const Point* points, std::size_t count, Visit visit) {
    load_parameters();
    for (std::size_t g = 0; g < evaluators_.size(); ++g) {
      const Switches::Group& group = switches().groups()[g];
      std::vector<Values>& values = values_[g];
      for_each_term(group.nest, [&](const Term& term) {
        for (std::size_t k = 0; k < count; ++k) {
          scope_.run(group.values, evaluators_[g], points[k], term);
          for (std::size_t i = 0; i < values.size(); ++i) values[i][k] = *evaluators_[g].output(i);
        }
        for (std::size_t i = 0; i < values.size(); ++i) visit(Switch{&group, i, term, 0}, values[i]);
      });
    }
  }

  double value(const Switch& of, Point point);
  void measure(const Switch& of, Point point, Slopes& slopes);
  void measure(Point point, Field& field);

  // The rounding error of the rate of each component. That for u is also that of H.
  void find_noise(Point point, std::vector<double>& noise);

  // Moves the spot by one step of Euler's method, on the homogeneous form so that a pole of p does no harm.
  void drift(const Field& field, double tau, Spot& spot) const;

  // The same by the midpoint rule. The field is that at the spot.
  void leap(const Field& field, double tau, Spot& spot);

  // Multiplies the conformal factor in the record by 1/(1 + excess), on a run whose time has this direction.
  void rescale(double excess, double direction, double* record) const;

 private:
  void load_parameters() {
    if (!std::exchange(has_parameters_, true)) scope_.load(*parameters_, 0);
  }
  void find_slopes(Point point, Field& field);

  const Method* method_;
  const ParameterValues* parameters_;
  std::size_t n_;
  bool has_poles_;
  bool has_parameters_ = false;
  ScopeEvaluator scope_;
  GradientEvaluator gradients_;
  std::vector<ScalarEvaluator<double>> evaluators_;  // by group
  std::vector<std::vector<Values>> values_;
  std::optional<RateNoise> noise_;  // made on first use
  Spot middle_;
  Field middle_field_;
  Spot at_rest_;
  Field field_at_rest_;
};

}  // namespace contact
