// A table is a function that the user gives by points. It is interpolated by the cubic spline with not-a-knot ends (de
// Boor, A Practical Guide to Splines), which has two continuous derivatives and reproduces any cubic.
//
// In an expression, a table is the elementary function spline(a, key). The key is a constant that says which spline is
// meant, and what is to be read from it. So every pass and every back end treats a table as it treats atan2.
//
// The first and the last cubic go on beyond the ends, since the substeps of a method may reach a little beyond a step.
// The run itself is kept within the range by run/switches.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

// A spline must outlive the expressions and the kernels that use it.
class Spline {
 public:
  enum class Reading : std::uint8_t {
    value,
    first_derivative,
    second_derivative,
    third_derivative,
    value_within,  // the value, or NaN outside the range
    rounding,      // the rounding error of the value, which is that of the cubic's largest term
    rounding_of_slope,
    clearance,   // the distance to the nearest knot
    room_above,  // the distance to the next knot above, not counting one that is only a rounding error away
    room_below,
  };

  struct Key {
    const Spline* spline;
    Reading reading;
  };

  // A table that has been announced, and has no points yet.
  explicit Spline(std::string name);

  // Refuses fewer than two points, a number that is not finite, and arguments that neither rise nor fall.
  Spline(std::string name, std::vector<double> arguments, std::vector<double> values);

  Spline(const Spline&) = delete;
  Spline& operator=(const Spline&) = delete;

  const std::string& name() const { return name_; }
  const std::vector<double>& knots() const { return knots_; }
  const std::vector<double>& values() const { return values_; }
  bool has_points() const { return !knots_.empty(); }

  // The table at this argument. Refuses a number that is outside the range.
  Expr at(Expr argument) const;

  Expr at(Expr argument, Reading reading) const;
  double at(double argument, Reading reading) const;

  // The i with knots[i] ≤ argument < knots[i + 1]. Beyond the ends it is the first or the last interval.
  std::size_t interval_of(double argument) const;

  // Whether the argument is in the range, to within rounding.
  bool covers(double argument) const;

  // The words for a message: 'the table "F", which runs from 0 to 10'.
  std::string range_text() const;

 private:
  void fit();
  std::size_t cell_of(double argument) const;
  double room(double argument, double direction) const;

  std::string name_;
  std::vector<double> knots_;
  std::vector<double> values_;
  // For each interval, the coefficients of w, w² and w³, where w runs from 0 to 1 across it.
  std::vector<std::array<double, 3>> cubics_;
  // The range is divided into equal cells, to shorten the search. This is the number of knots before each cell.
  std::vector<std::size_t> knots_before_;
  double cells_per_unit_ = 0;
  std::array<Key, static_cast<std::size_t>(Reading::room_below) + 1> keys_{};
};

inline bool is_spline(Expr e) { return e.op() == Op::elementary && e.function() == Elementary::spline; }

// The meaning of the second operand of a node of Elementary::spline.
const Spline::Key& key_of(Expr key);

// The derivative of such a node by its argument.
Expr slope_of_spline(Expr f);

// The rounding error of such a node. It does not shrink where the value or the slope passes through zero.
Expr rounding_of_spline(Expr f);

}  // namespace contact
