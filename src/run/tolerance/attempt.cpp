#include "run/tolerance/attempt.hpp"

#include <algorithm>
#include <cmath>

#include "run/tolerance/first_step.hpp"
#include "run/watch/nudge.hpp"

namespace contact {
namespace {

// Steps of each of these sizes use a stepper of their own, which keeps its coefficients (method/side_stepper.hpp).
enum Habit : std::size_t { kPart, kWhole, kHalf, kOther };

constexpr std::size_t kCoarse = kParts + 1;  // the row that holds the coarse result
constexpr std::size_t kSpare = kParts + 2;

constexpr double kOverStep = kParts * kParts;  // the effect of a nudge over a step, divided by that over one part

// How far the fine and the coarse result may differ, relative to the size of a component. The tolerance would permit
// about kParts^order times itself. At a high order we allow far less, so that a long run keeps its digits, and so does
// a run whose H is not smooth. The square root keeps the step short enough for the method to show its order.
double allowed_difference(double tolerance, double order) {
  constexpr double kMostGain = 64;
  const double gain = std::min({kMostGain, std::exp2(order), std::pow(kParts, order) - 1});
  return std::min(gain * tolerance, std::sqrt(tolerance) / 32);
}

// The relative rounding error of one step. The roundings of the substeps add up at random, as the root of their number.
// But those of conformal factors near 1 tend to have one sign, and add up in full.
double rounding_of_step(const Plan& plan) {
  const auto calls = static_cast<double>(plan.program.calls.size());
  const bool has_factors =
      std::any_of(plan.pieces.begin(), plan.pieces.end(), [](const Piece& piece) { return !piece.image.factor.is(1); });
  return (4 + 2 * std::sqrt(calls) + (has_factors ? 2 * calls : 0)) * kEpsilon;
}

}  // namespace

Attempt::Attempt(const std::shared_ptr<const Method>& method, const ParameterValues& parameters)
    : plan_(&method->plan()),
      parameters_(&parameters),
      n_(plan_->graph().dimension()),
      record_size_(plan_->record_size()),
      order_(method->order()),
      has_poles_(plan_->has_poles()),
      stepper_(method, parameters),
      features_({method->hamiltonian_features(), &method->hamiltonian_features()->features()}),
      rate_noise_(method->hamiltonian_features()),
      measure_(n_, allowed_difference(*method->tolerance(), order_), rounding_of_step(*plan_)),
      records_((kCoarse + 1) * record_size_),
      controlled_((kSpare + 2) * (2 * n_ + 2)),
      noise_(2 * n_ + 2),
      nudges_(2 * n_ + 1),
      nudged_(record_size_) {
  for (const Hamiltonian::Part& part : method->request().hamiltonian->parts()) {
    has_gadgets_ = has_gadgets_ || part.gadget;
    has_callbacks_ = has_callbacks_ || part.callback;
  }
}

void Attempt::forget_parameters() { stepper_.forget_parameters(); }

Verdict Attempt::make(const double* record, double t, double h, Sensitivity* tracked, Past past) {
  const Verdict failed{true, {}, {}};
  t_ = t;
  h_ = h;
  past_ = past;
  failed_tracking_ = nullptr;
  std::copy_n(record, record_size_, record_of(0));
  std::array<Point, kParts + 1> points{Point{t, record_of(0)}};
  std::array<double, kParts + 1> places{};
  for (std::size_t k = 1; k <= kParts; ++k) {
    const double* next = step(record_of(k - 1), time_of(k - 1), h / kParts, kPart);
    if (next == nullptr) return failed;
    std::copy_n(next, record_size_, record_of(k));
    points[k] = {time_of(k), record_of(k)};
    places[k] = static_cast<double>(k);
  }
  const double* coarse = step(record_of(0), t, h, kWhole);
  if (coarse == nullptr) return failed;
  std::copy_n(coarse, record_size_, record_of(kCoarse));

  Verdict verdict{false, judge_state(), features_.look(points.data(), places.data(), points.size(), *parameters_)};
  if (has_callbacks_) verdict.energy = energy();
  const bool may_pass = verdict.excess.firm <= 1 && verdict.roughness.firm <= 1;
  return tracked == nullptr || !may_pass || judge_columns(*tracked, verdict.excess) ? verdict : failed;
}

void Attempt::fail() const {
  if (failed_tracking_ != nullptr) failed_tracking_->fail();
  stepper_.fail();
}

const double* Attempt::step(const double* record, double t, double h, std::size_t habit) {
  const double* next = stepper_.attempt(record, t, h, habit);
  if (next == nullptr && stepper_.was_refused()) stepper_.fail();
  return next;
}

const double* Attempt::step_in_halves(const double* record, double t, double h) {
  const double* middle = step(record, t, h / 2, kHalf);
  return middle == nullptr ? nullptr : step(middle, t + h / 2, h / 2, kHalf);
}

bool Attempt::carry(Sensitivity& tracked, const double* record, double t, double h, const double* from, double* to) {
  if (tracked.carry(record, *parameters_, t, h, from, to)) return true;
  if (tracked.was_refused()) tracked.fail();
  failed_tracking_ = &tracked;
  return false;
}

// Writes the values whose errors are controlled: the state, and then 1 + |log c|, where c is the conformal factor since
// the start of the step. If p may have poles, then p/c and 1/c take the places of p and of that last value, since they
// stay smooth at a pole.
void Attempt::write_controlled(const double* record, double* values) const {
  const std::size_t size = 2 * n_ + 1;
  const double* tallies = record + size;
  const double* before = records_.data() + size;
  const double log_factor =
      (tallies[kLogFactor] - before[kLogFactor]) + (tallies[kLogFactorRest] - before[kLogFactorRest]);
  std::copy_n(record, size, values);
  if (!has_poles_) {
    values[size] = 1 + std::abs(log_factor);
    return;
  }
  const double mu = (std::fmod(tallies[kPoles] - before[kPoles], 2) == 0 ? 1 : -1) * std::exp(-log_factor);
  for (std::size_t i = n_ + 1; i < size; ++i) values[i] *= mu;
  values[size] = mu;
}

// Compares the fine and the coarse result. Estimating the noise costs an extra step, so that is done only if the
// difference is large enough to shorten the next step.
Excess Attempt::judge_state() {
  const std::size_t count = 2 * n_ + 2;
  Track track{{}, &controlled_[kCoarse * count], nullptr, count};
  for (std::size_t k = 0; k <= kCoarse; ++k) write_controlled(record_of(k), &controlled_[k * count]);
  for (std::size_t k = 0; k <= kParts; ++k) track.fine[k] = &controlled_[k * count];
  if (has_callbacks_) look_across_ends();
  const auto most_of = [](Excess excess) { return std::max(excess.firm, excess.at_birth); };

  Excess excess = measure_(track);
  const double bare = most_of(excess);
  if (bare > ErrorMeasure::kAim) {
    find_noise();
    if (has_gadgets_) add_noise_of_gadgets();
    track.noise = noise_.data();
    excess = measure_(track);
  }
  if (most_of(excess) > ErrorMeasure::kAim && has_callbacks_) {
    add_noise_of_callbacks();
    excess = measure_(track);
  }
  excess.bare = bare;
  return excess;
}

// Makes the start of a twin (watch/nudge.hpp). The nudge of each component stands for the rounding of that component,
// plus the rounding error of its rate times h. That last product is also left in noise_.
void Attempt::nudge_start() {
  const double* start = record_of(0);
  std::copy_n(start, record_size_, nudged_.begin());
  // Near a pole, the terms of H in p are huge. They do not enter the rates of x and u.
  if (has_poles_) std::fill_n(&nudged_[n_ + 1], n_, 0);
  rate_noise_({t_, nudged_.data()}, *parameters_, noise_.data());
  for (std::size_t i = 0; i < nudges_.size(); ++i) {
    noise_[i] *= std::abs(h_);
    nudges_[i] = kMagnified * irregular(i) * (kEpsilon * std::abs(start[i]) + noise_[i] + kEpsilon * kNearUnderflow);
    nudged_[i] = start[i] + nudges_[i];
  }
}

// Estimates the noise of each controlled value. The twin takes the first part of the step from a nudged state and time.
// Its distance from the true first part shows how the rounding of each component, and of t, spreads to the others.
void Attempt::find_noise() {
  nudge_start();
  const std::size_t count = noise_.size();
  noise_.back() = 0;
  for (double& noise : noise_) noise *= kParts;
  // A first attempt may be so long that the twin's implicit equations have another root, which is no sign of noise.
  if (!past_.has_steps && may_freeze(*plan_)) return;
  const double* twin = step(nudged_.data(), t_ + kMagnified * kEpsilon * t_, h_ / kParts, kPart);
  if (twin == nullptr) return;
  double* values = &controlled_[kSpare * count];
  write_controlled(twin, values);
  for (std::size_t i = 0; i < count; ++i) {
    const double own = i < nudges_.size() ? nudged_[i] - records_[i] : 0;
    noise_[i] += kOverStep / kMagnified * std::abs(values[i] - controlled_[count + i] - own);
  }
}

// However short the step is, a gadget moves the state far away and back, and so makes the rounding errors of large
// values. To measure them, compare one very short step with two of half its size. Only rounding makes those differ.
void Attempt::add_noise_of_gadgets() {
  const double h = h_ / 64;
  for (std::size_t k = 1; k <= kParts; ++k) {
    const double* whole = step(record_of(k), time_of(k), h, kOther);
    const double* halves = step_in_halves(record_of(k), time_of(k), h);
    if (whole == nullptr || halves == nullptr) continue;
    for (std::size_t i = 0; i < nudges_.size(); ++i) noise_[i] += 2 * std::abs(whole[i] - halves[i]);
  }
}

// Most methods never evaluate H at the very ends of a step. A kink in a callback could therefore lie there, unseen by
// both the fine and the coarse result. So we cross each end of the step in two ways: with a step that stops there, and
// with one that does not. If those differ by more than the two results do, the coarse result is moved that far away.
void Attempt::look_across_ends() {
  const std::size_t count = noise_.size();
  double* one = &controlled_[kSpare * count];
  double* other = one + count;
  const auto widen = [&] {
    for (std::size_t i = 0; i < count; ++i) {
      double& coarse = controlled_[kCoarse * count + i];
      const double fine = controlled_[kParts * count + i];
      if (std::abs(one[i] - other[i]) > std::abs(coarse - fine) && (i != n_ || has_poles_))
        coarse = fine + (one[i] - other[i]);
    }
  };
  const double beyond = h_ / kParts / 16;
  const double across = h_ / kParts + beyond;
  const double* from_end = step(record_of(kParts), time_of(kParts), beyond, kHalf);
  const double* from_before = step(record_of(kParts - 1), time_of(kParts - 1), across, kOther);
  if (from_end != nullptr && from_before != nullptr) {
    write_controlled(from_end, one);
    write_controlled(from_before, other);
    widen();
  }
  const double* earlier = past_.has_steps ? step(record_of(0), t_, -beyond, kHalf) : nullptr;
  const double* from_earlier = earlier != nullptr ? step(earlier, t_ - beyond, across, kOther) : nullptr;
  if (from_earlier == nullptr) return;
  write_controlled(from_earlier, one);
  write_controlled(record_of(1), other);
  widen();
}

double Attempt::energy() const {
  const double* start = records_.data();
  const double* end = start + kParts * record_size_;
  double action = 0;
  for (std::size_t i = 0; i < n_; ++i) {
    // Where H is affine in p, u plays the part of a momentum.
    const std::size_t p = has_poles_ ? n_ : n_ + 1 + i;
    action += std::abs(end[i] - start[i]) * std::max(std::abs(start[p]), std::abs(end[p]));
  }
  return action / std::abs(h_);
}

// A callback may lose digits by cancellation, as 1 − cos(x) does, and we have no formula that would tell us. So the
// step is taken once more, in two halves. The error of the method would then fall by 2^order, and a difference that
// does not fall so is taken for noise.
//
// The error at a kink does not fall so either. To keep that from passing as noise, the noise is limited to the rounding
// errors of the most vigorous motion so far. u needs no such limit, since a kink also shows in x and p.
void Attempt::add_noise_of_callbacks() {
  const double* halves = step_in_halves(record_of(0), t_, h_);
  if (halves == nullptr) return;
  const std::size_t count = noise_.size();
  double* values = &controlled_[kSpare * count];
  write_controlled(halves, values);
  const double rounding = past_.most_energy > 0 ? 64 * kEpsilon * std::sqrt(past_.most_energy / energy()) : 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double fine = controlled_[kParts * count + i];
    const double of_halves = std::abs(values[i] - fine);
    const double of_whole = std::abs(controlled_[kCoarse * count + i] - fine);
    if (of_halves * std::exp2(order_) <= 4 * of_whole) continue;
    const double most = i == n_ && !has_poles_ ? HUGE_VAL : rounding * std::abs(fine - controlled_[i]);
    noise_[i] += std::fmin(2 * (of_halves + of_whole), most);
  }
}

// Estimates the noise of the tracked columns from two twins with opposite nudges. One twin shows how rounding spreads.
// In their sum the nudges cancel, which leaves the rounding of the step itself, such as that of a second derivative
// that loses digits. Returns null if the step of a twin fails.
double* Attempt::find_noise_of_columns(Sensitivity& tracked, std::size_t size) {
  const double* start = columns_.data();
  const double* plain = start + size;
  double* nudged = &columns_[kSpare * size];
  const std::array twins{nudged + size, nudged + 2 * size};
  const auto nudge_of = [&](std::size_t i) {
    return start[i] * (kMagnified * kEpsilon * irregular(i + nudges_.size()));
  };
  nudge_start();
  for (std::size_t k = 0; k < twins.size(); ++k) {
    const double sign = k == 0 ? 1 : -1;
    for (std::size_t i = 0; i < nudges_.size(); ++i) nudged_[i] = records_[i] + sign * nudges_[i];
    for (std::size_t i = 0; i < size; ++i) nudged[i] = start[i] + sign * nudge_of(i);
    const double t = t_ + sign * kMagnified * kEpsilon * t_;
    if (!carry(tracked, nudged_.data(), t, h_ / kParts, nudged, twins[k])) return nullptr;
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double up = twins[0][i] - plain[i];
    const double down = twins[1][i] - plain[i];
    nudged[i] = kOverStep * (std::abs(up - nudge_of(i)) / kMagnified + std::abs(up + down));
  }
  return nudged;
}

// Adds the noise from terms that cancel in the rate of a variation. If the column changes some component by the
// fraction s, it changes each term of a rate by about that fraction. The changes may cancel, as they do for the force
// x/|x|, but their rounding errors of about εs times the rate remain.
void Attempt::add_noise_of_cancelling(const double* column, double* noise) const {
  const double* start = records_.data();
  const double* end = start + kParts * record_size_;
  const std::size_t count = has_poles_ ? n_ + 1 : 2 * n_ + 1;
  double share = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double size = std::max(std::abs(start[i]), std::abs(end[i]));
    if (size > kNearUnderflow) share = std::max(share, std::abs(column[i]) / size);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double rounding = kParts * kEpsilon * share * std::abs(end[i] - start[i]);
    noise[i] += rounding;
    if (i < n_ && !has_poles_) noise[n_] += rounding * std::abs(start[n_ + 1 + i]);  // p·dx is a term of du
  }
}

// Judges each tracked column in the same way as the state, and raises `excess` to the worst of them. Returns false if a
// step of the columns fails.
bool Attempt::judge_columns(Sensitivity& tracked, Excess& excess) {
  const std::vector<double>& start = tracked.variations().columns;
  const std::size_t size = start.size();
  const std::size_t rows = 2 * n_ + 1;
  columns_.resize((kSpare + 3) * size);
  const auto matrix = [&](std::size_t k) { return &columns_[k * size]; };
  std::copy(start.begin(), start.end(), matrix(0));
  for (std::size_t k = 0; k < kParts; ++k) {
    if (!carry(tracked, record_of(k), time_of(k), h_ / kParts, matrix(k), matrix(k + 1))) return false;
  }

  double* noise = find_noise_of_columns(tracked, size);
  if (!carry(tracked, record_of(0), t_, h_, matrix(0), matrix(kCoarse))) return false;

  for (std::size_t first = 0; first < size; first += rows) {
    if (noise != nullptr) add_noise_of_cancelling(matrix(0) + first, noise + first);
    Track track{{}, matrix(kCoarse) + first, noise != nullptr ? noise + first : nullptr, rows};
    for (std::size_t k = 0; k <= kParts; ++k) track.fine[k] = matrix(k) + first;
    const Excess own = measure_(track, tracked.variations().kind == Tracking::lyapunov);
    excess.firm = std::max(excess.firm, own.firm);
    excess.at_birth = std::max(excess.at_birth, own.at_birth);
    excess.is_rounding = excess.is_rounding && own.is_rounding;
  }
  return true;
}

}  // namespace contact
