#include "run/switches/sides.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "run/method/diagnosis.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// A jump looks the same from this many times as far away. A continuous change looks larger from there.
constexpr double kFarther = 256;

}  // namespace

Error failure_at(const Plan& plan, Point point, contact_status status, const std::string& cause) {
  return {status, "step from t = {:.15g} ({}) failed: {}", point.t, state_text(plan, point.record), cause};
}

std::string sticking_on(const Switches& switches, const Switch& on) {
  return fmt::format(
      "the run sticks where {} is zero, since the motion on both sides leads back to that switch; to go on, smooth the "
      "switch, as with tanh(a/w) for sign(a) or hypot(a, w) for abs(a)",
      switches.text_of(on.argument()));
}

Error Sides::failure(contact_status status, const std::string& cause) const {
  return failure_at(gauge_->plan(), point_, status, cause);
}

Error Sides::sticking() const { return failure(CONTACT_ERROR_TOLERANCE, sticking_on(gauge_->switches(), switch_)); }

Error Sides::jump_of_hamiltonian() const {
  return failure(CONTACT_ERROR_NOT_FINITE,
                 fmt::format("H jumps where {} is zero, so the force is not defined there; smooth the jump, as with "
                             "(1 + tanh(a/w))/2 for heaviside(a)",
                             gauge_->switches().text_of(switch_.argument())));
}

// The coordinate to move is the one whose own rounding matters most to g.
void Sides::stand_on(const Switch& on, Point point, double h) {
  switch_ = on;
  h_ = h;
  has_sides_ = false;
  point_.assign(point, gauge_->plan().record_size());
  gauge_->measure(on, point_, slopes_);
  gauge_->measure(point_, field_);
  place_.reset();
  double slope = slopes_.by_time;
  double most = on.argument().is_of_state() ? -1 : std::abs(slope) * (std::abs(point.t) + std::abs(h));
  for (const auto& [place, own] : slopes_.by_state) {
    const double weight = std::abs(own) * (std::abs(point.record[place]) + std::abs(h * field_.rates[place]));
    if (weight <= most) continue;
    most = weight;
    place_ = place;
  }
  if (place_) {
    slope = 0;
    for (const auto& [place, own] : slopes_.by_state) slope += place == *place_ ? own : 0;
  }
  nudge_ = slope == 0 ? 0 : (std::abs(slopes_.value) + slopes_.rounding + kLeastTime * std::max(most, 0.0)) / slope;
  constexpr int kMostDoublings = 8;
  for (int k = 0; k < kMostDoublings && !(gauge_->value(on, beside(1)) > 0 && gauge_->value(on, beside(-1)) < 0); ++k) {
    nudge_ *= 2;
  }
}

const Spot& Sides::beside(double side, double far) {
  beside_ = point_;
  (place_ ? beside_.record[*place_] : beside_.t) += side * far * nudge_;
  return beside_;
}

void Sides::measure_sides() {
  if (std::exchange(has_sides_, true)) return;
  for (std::size_t k = 0; k < fields_.size(); ++k)
    gauge_->measure(beside(k % 2 == 0 ? -1 : 1, k < 2 ? 1 : kFarther), fields_[k]);
  gauge_->find_noise(point_, noise_);
}

// The jump, or 0 if it is only rounding or a continuous change.
double Sides::true_part(Jump jump, double noise) {
  return std::abs(jump.near) <= 16 * noise || std::abs(jump.far) >= 1.5 * std::abs(jump.near) ? 0 : jump.near;
}

double Sides::jump_of_rate(std::size_t i) const {
  const double rounding = kEpsilon * (std::abs(fields_[0].rates[i]) + std::abs(fields_[1].rates[i]));
  return true_part({fields_[1].rates[i] - fields_[0].rates[i], fields_[3].rates[i] - fields_[2].rates[i]},
                   (gauge_->has_poles() && i == noise_.size() / 2 ? 0 : noise_[i]) + rounding);
}

double Sides::speed_on(double side) const { return slopes_.rate(fields_[side > 0 ? 1 : 0].rates); }

bool Sides::does_base_jump() const {
  for (std::size_t i = 0; i <= noise_.size() / 2; ++i) {
    if (jump_of_rate(i) != 0) return true;
  }
  return false;
}

// A variation of (x, u) is mapped by the saltation matrix S = 1 + Δf ∇gᵀ/g'₋, where Δf is the jump of their rates. The
// plane du = p·dx goes along, so its normal (−p, 1) is multiplied by S⁻¹. That adds k∇g to it, with k = ΔH/g'₊:
//   p̄ = (p − k g_x)/(1 + k g_u),   c = 1/(1 + k g_u).
bool Sides::cross(double from, double* record) {
  if (!switch_.argument().may_jump) return false;
  measure_sides();
  const std::size_t n = noise_.size() / 2;
  if (!gauge_->has_poles()) {
    const Jump jump{fields_[1].energy - fields_[0].energy, fields_[3].energy - fields_[2].energy};
    if (true_part(jump, noise_[n] + kEpsilon * std::abs(fields_[0].energy)) != 0) throw jump_of_hamiltonian();
    return false;
  }
  if (!does_base_jump()) return false;
  // If the far side leads back, the next step finds that the run sticks.
  if (record == nullptr || !(speed_on(from) * speed_on(-from) > 0)) return true;
  double jump = -jump_of_rate(n);
  for (std::size_t i = 0; i < n; ++i) jump += record[n + 1 + i] * jump_of_rate(i);
  const double k = -from * jump / speed_on(-from);
  double excess = 0;
  for (const auto& [place, slope] : slopes_.by_state) {
    if (place == n) excess += k * slope;
    if (place < n) record[n + 1 + place] -= k * slope;
  }
  for (std::size_t i = 0; i < n; ++i) record[n + 1 + i] /= 1 + excess;
  gauge_->rescale(excess, h_, record);
  return true;
}

void Sides::leave(double side) {
  if (!switch_.argument().may_jump || gauge_->has_poles()) return;
  measure_sides();
  const std::size_t near = side > 0 ? 1 : 0;
  gauge_->measure(point_, field_);
  const Jump jump{fields_[near].energy - field_.energy, fields_[near + 2].energy - field_.energy};
  if (true_part(jump, noise_[noise_.size() / 2] + kEpsilon * std::abs(field_.energy)) != 0) throw jump_of_hamiltonian();
}

// A run that is displaced by δz, or has other parameters, reaches the switch earlier by δg/g'. For that time it already
// has the rates of the far side, so δz jumps by Δf·δg/g'.
void Sides::carry(double from, Variations& variations, bool may_change) {
  const auto of_parameters = [&](std::size_t column) {
    double change = 0;
    if (variations.kind != Tracking::jacobian || column < variations.rows) return change;
    for (const auto& [index, slope] : slopes_.by_parameter) {
      change += index == variations.varied[column - variations.rows] ? slope : 0;
    }
    return change;
  };
  const std::size_t columns = variations.columns.size() / variations.rows;
  bool is_moved = switch_.argument().is_of_state();
  for (std::size_t j = variations.rows; j < columns; ++j) is_moved = is_moved || of_parameters(j) != 0;
  if (!is_moved) return;

  measure_sides();
  const auto refusal = [this](std::string_view cause) {
    return failure(CONTACT_ERROR_UNSUPPORTED,
                   fmt::format("the Jacobian cannot be tracked across the switch where {} is zero, since {}",
                               gauge_->switches().text_of(switch_.argument()), cause));
  };
  if (switch_.argument().may_jump && gauge_->has_poles() && does_base_jump()) {
    throw refusal("H jumps there; smooth the switch, as with tanh(a/w) for sign(a)");
  }
  const double speed = speed_on(from);
  std::vector<double> jumps(variations.rows);
  for (const std::size_t i : variations.places) {
    jumps[i] = -from * jump_of_rate(i);
    if (jumps[i] == 0) continue;
    if (!may_change) throw refusal("the force jumps there, which a fixed step does not see; give the option tolerance");
    if (std::abs(speed * h_) <= kClearOfRounding * slopes_.rounding) throw refusal("the run only touches it");
    if (1.5 * std::abs(fields_[3].rates[i] - fields_[2].rates[i]) < std::abs(jumps[i])) {
      throw refusal("the force is infinite there");
    }
  }
  for (std::size_t j = 0; j < columns; ++j) {
    double* column = &variations.columns[j * variations.rows];
    const double earlier = (slopes_.along(column) + of_parameters(j)) / speed;
    for (const std::size_t i : variations.places) column[i] += jumps[i] == 0 ? 0 : jumps[i] * earlier;
  }
}

// g'' along the motion, by a difference over a small part of a step. It is taken in the direction of time that leads
// away from the switch, so that it stays on one side.
double Sides::acceleration_at(const Spot& spot, const Field& field) {
  gauge_->measure(switch_, spot, later_slopes_);
  const double speed = later_slopes_.rate(field.rates);
  const bool is_moving = std::abs(speed * h_) > kClearOfRounding * slopes_.rounding;
  const double tau = 0x1p-20 * (is_moving ? std::copysign(h_, speed * later_slopes_.value) : h_);
  later_ = spot;
  gauge_->drift(field, tau, later_);
  gauge_->measure(later_, later_field_);
  gauge_->measure(switch_, later_, later_slopes_);
  return (later_slopes_.rate(later_field_.rates) - speed) / tau;
}

double Sides::drive(double side) {
  measure_sides();
  const std::size_t near = side > 0 ? 1 : 0;
  const double speed = side * speed_on(side) * h_;
  if (std::abs(speed) > kClearOfRounding * slopes_.rounding) return speed;
  const double push = side * acceleration_at(beside(side), fields_[near]);
  if (!(push < 0)) return push > 0 ? push : 0;
  return true_part({push, side * acceleration_at(beside(side, kFarther), fields_[near + 2])}, 0);
}

std::optional<double> Sides::way_out(double own) {
  const double up = drive(1);
  const double down = drive(-1);
  if (up < 0 && down < 0) return std::nullopt;
  if (up <= 0) return down > 0 ? -1 : 0;
  if (down <= 0) return 1;
  if (own != 0) return own;
  gauge_->measure(point_, field_);
  return side_of(acceleration_at(point_, field_));
}

bool Sides::moves_freely() const { return !place_ || std::abs(point_.record[*place_]) <= kNearUnderflow; }

double Sides::time_of_return(double side, double speed) {
  gauge_->measure(beside(side), field_);
  const double pull = -side * acceleration_at(beside_, field_);
  return pull > 0 ? 2 * std::abs(speed) / pull : HUGE_VAL;
}

}  // namespace contact
