#include "symbolic/spline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// A key travels through graphs and tapes as its address. That is a whole number below 2⁵³, so a double holds it
// exactly.
double number_of(const Spline::Key& key) { return static_cast<double>(reinterpret_cast<std::uintptr_t>(&key)); }

const Spline::Key& key_at(double number) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return *reinterpret_cast<const Spline::Key*>(static_cast<std::uintptr_t>(number));
}

void check_points(const std::string& name, const std::vector<double>& arguments, const std::vector<double>& values) {
  const auto refusal = [&name](const std::string& cause) {
    return Error(CONTACT_ERROR_ARGUMENT, "the table \"{}\" {}", excerpt(name), cause);
  };
  if (arguments.size() < 2) throw refusal(fmt::format("needs at least 2 points, but has {}", arguments.size()));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!std::isfinite(arguments[i]) || !std::isfinite(values[i])) {
      throw refusal(fmt::format("has ({}, {}) as point {} (from 1), but all its numbers must be finite", arguments[i],
                                values[i], i + 1));
    }
    if (i > 0 && arguments[i] == arguments[i - 1]) {
      throw refusal(
          fmt::format("repeats the argument {} in points {} and {} (from 1); keep one of them, and write a "
                      "jump with heaviside",
                      arguments[i], i, i + 1));
    }
    if (i > 0 && (arguments[i] < arguments[i - 1]) != (arguments[1] < arguments[0])) {
      throw refusal(
          fmt::format("has the argument {} after {}, in point {} (from 1); sort the points by their arguments",
                      arguments[i], arguments[i - 1], i + 1));
    }
  }
}

// The slopes s at the knots, from the widths h of the intervals and the slopes d of their chords. The second derivative
// is continuous at knot i if
//   λ s[i−1] + 2 s[i] + (1 − λ) s[i+1] = 3 (λ d[i−1] + (1 − λ) d[i]),   with λ = h[i]/(h[i−1] + h[i]).
// The first and the last equation make the third derivative continuous at the second knot and at the last but one.
std::vector<double> slopes_at_knots(const std::vector<double>& h, const std::vector<double>& d) {
  const std::size_t last = h.size();
  if (last == 1) return {d[0], d[0]};
  const auto share = [&h](std::size_t of, std::size_t other) { return h[of] / (h[of] + h[other]); };
  if (last == 2) {
    const double middle = share(1, 0) * d[0] + share(0, 1) * d[1];
    return {2 * d[0] - middle, middle, 2 * d[1] - middle};
  }
  const auto at_end = [&](std::size_t outer, std::size_t inner) {
    const double of_outer = share(outer, inner);
    return (2 + of_outer) * share(inner, outer) * d[outer] + of_outer * of_outer * d[inner];
  };

  // The elimination leaves s[i] + upper[i]·s[i+1] in place of each equation.
  std::vector<double> upper(last + 1);
  std::vector<double> s(last + 1);
  upper[0] = 1 / share(1, 0);
  s[0] = at_end(0, 1) * upper[0];
  for (std::size_t i = 1; i < last; ++i) {
    const double lambda = share(i, i - 1);
    const double pivot = 2 - lambda * upper[i - 1];
    upper[i] = share(i - 1, i) / pivot;
    s[i] = (3 * (lambda * d[i - 1] + share(i - 1, i) * d[i]) - lambda * s[i - 1]) / pivot;
  }
  s[last] = (at_end(last - 1, last - 2) - s[last - 1]) / (share(last - 2, last - 1) - upper[last - 1]);
  for (std::size_t i = last; i-- > 0;) s[i] -= upper[i] * s[i + 1];
  return s;
}

}  // namespace

Spline::Spline(std::string name) : name_(std::move(name)) {
  for (std::size_t i = 0; i < keys_.size(); ++i) keys_[i] = {this, static_cast<Reading>(i)};
}

Spline::Spline(std::string name, std::vector<double> arguments, std::vector<double> values) : Spline(std::move(name)) {
  check_points(name_, arguments, values);
  if (arguments[1] < arguments[0]) {
    std::reverse(arguments.begin(), arguments.end());
    std::reverse(values.begin(), values.end());
  }
  knots_ = std::move(arguments);
  values_ = std::move(values);
  fit();
  knots_before_.resize(knots_.size() + 2);
  cells_per_unit_ = static_cast<double>(knots_.size()) / (knots_.back() - knots_.front());
  for (const double knot : knots_) ++knots_before_[cell_of(knot) + 1];
  std::partial_sum(knots_before_.begin(), knots_before_.end(), knots_before_.begin());
}

void Spline::fit() {
  std::vector<double> widths;
  std::vector<double> chords;
  for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
    widths.push_back(knots_[i + 1] - knots_[i]);
    chords.push_back((values_[i + 1] - values_[i]) / widths[i]);
  }
  const std::vector<double> slopes = slopes_at_knots(widths, chords);
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const double left = widths[i] * (slopes[i] - chords[i]);
    const double right = widths[i] * (slopes[i + 1] - chords[i]);
    cubics_.push_back({widths[i] * slopes[i], -2 * left - right, left + right});
    if (!std::isfinite(cubics_[i][0] + cubics_[i][1] + cubics_[i][2])) {
      throw Error(CONTACT_ERROR_ARGUMENT,
                  "the table \"{}\" has points so steep or so far apart that its spline overflows", excerpt(name_));
    }
  }
}

std::size_t Spline::cell_of(double argument) const {
  const double place = (argument - knots_.front()) * cells_per_unit_;
  return place > 0 ? static_cast<std::size_t>(std::min(place, static_cast<double>(knots_.size()))) : 0;
}

std::size_t Spline::interval_of(double argument) const {
  const std::size_t cell = cell_of(argument);
  const double* first = knots_.data();
  const double* above = std::upper_bound(first + knots_before_[cell], first + knots_before_[cell + 1], argument);
  return std::clamp<std::size_t>(static_cast<std::size_t>(above - first), 1, knots_.size() - 1) - 1;
}

bool Spline::covers(double argument) const {
  const double rounding = 16 * kEpsilon * std::max(std::abs(knots_.front()), std::abs(knots_.back()));
  return argument >= knots_.front() - rounding && argument <= knots_.back() + rounding;
}

// At the ends of the range there is no next knot, and the room has no limit.
double Spline::room(double argument, double direction) const {
  constexpr double kSliver = 0x1p-26;  // of an interval
  const std::size_t own = interval_of(argument);
  const double rounding = kSliver * (knots_[own + 1] - knots_[own]) + 8 * kEpsilon * std::abs(argument);
  const std::size_t next = interval_of(argument + direction * rounding) + (direction > 0 ? 1 : 0);
  const double room = direction * (knots_[next] - argument);
  return room > rounding / 2 ? room : std::numeric_limits<double>::infinity();
}

double Spline::at(double argument, Reading reading) const {
  if (!has_points()) return 2 + std::atan(argument);  // any function serves, while a formula is read on trial
  if (reading == Reading::room_above || reading == Reading::room_below) {
    return room(argument, reading == Reading::room_above ? 1 : -1);
  }
  const std::size_t i = interval_of(argument);
  const double width = knots_[i + 1] - knots_[i];
  const double w = (argument - knots_[i]) / width;
  const auto [linear, square, cube] = cubics_[i];
  const auto terms = [w, &cubic = cubics_[i]] {
    return std::abs(cubic[0]) + std::abs(w) * (2 * std::abs(cubic[1]) + std::abs(w) * 3 * std::abs(cubic[2]));
  };
  switch (reading) {
    case Reading::rounding: return kEpsilon * (std::abs(values_[i]) + std::abs(w) * terms());
    case Reading::rounding_of_slope: return kEpsilon * terms() / width;
    case Reading::first_derivative: return (linear + w * (2 * square + w * 3 * cube)) / width;
    case Reading::second_derivative: return (2 * square + w * 6 * cube) / width / width;
    case Reading::third_derivative: return 6 * cube / width / width / width;
    case Reading::clearance: return std::min(std::abs(argument - knots_[i]), std::abs(knots_[i + 1] - argument));
    default: break;
  }
  if (reading == Reading::value_within && !covers(argument)) return std::numeric_limits<double>::quiet_NaN();
  return w == 1 ? values_[i + 1] : values_[i] + w * (linear + w * (square + w * cube));
}

Expr Spline::at(Expr argument) const {
  if (has_points() && argument.is_constant() && !covers(argument.value())) {
    throw Error(CONTACT_ERROR_OUTSIDE_BOX, "the argument {} is outside the range of {}", argument.value(),
                range_text());
  }
  return at(argument, Reading::value);
}

Expr Spline::at(Expr argument, Reading reading) const {
  const Key& key = keys_[static_cast<std::size_t>(reading)];
  return apply(Elementary::spline, argument, argument.graph().constant(number_of(key)));
}

std::string Spline::range_text() const {
  return fmt::format("the table \"{}\", which runs from {} to {}", excerpt(name_), knots_.front(), knots_.back());
}

double read_spline(double argument, double key) { return key_at(key).spline->at(argument, key_at(key).reading); }

const Spline::Key& key_of(Expr key) { return key_at(key.value()); }

Expr slope_of_spline(Expr f) {
  using Reading = Spline::Reading;
  const auto [spline, reading] = key_of(f[1]);
  switch (reading) {
    case Reading::value:
    case Reading::value_within: return spline->at(f[0], Reading::first_derivative);
    case Reading::first_derivative: return spline->at(f[0], Reading::second_derivative);
    case Reading::second_derivative: return spline->at(f[0], Reading::third_derivative);
    default: return f.graph().constant(0);
  }
}

Expr rounding_of_spline(Expr f) {
  using Reading = Spline::Reading;
  const auto [spline, reading] = key_of(f[1]);
  if (reading == Reading::first_derivative) return spline->at(f[0], Reading::rounding_of_slope);
  const bool is_value = reading == Reading::value || reading == Reading::value_within;
  return is_value ? spline->at(f[0], Reading::rounding) : f.graph().constant(0);
}

}  // namespace contact
