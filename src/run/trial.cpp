#include "run/trial.hpp"

#include <algorithm>
#include <cmath>

#include "plan/schedule.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kShare = 0.4472135954999579;  // 1/√5
constexpr std::size_t kLeastPairs = 128;       // so that the finer run misses no brief pulse
constexpr int kHalvingsAtEnd = 24;

const double* attempt(SideStepper& stepper, const double* record, double t, double h) {
  if (record == nullptr) return nullptr;
  const double* next = stepper.attempt(record, t, h);
  if (next == nullptr && stepper.was_refused()) stepper.fail();
  return next;
}

// Covers h by half of it, a quarter, and so on. Steps that are all far longer than a fast decay can agree on a wrong
// state, which the shortest of these then leave.
const double* graded(SideStepper& stepper, const double* record, double t, double h, int halvings) {
  for (int i = 0; i < halvings; ++i) {
    h /= 2;
    record = attempt(stepper, record, t, h);
    t += h;
  }
  return attempt(stepper, record, t, h);
}

}  // namespace

Trials::Trials(const std::shared_ptr<const Method>& method, const Task& task, Meter& meter)
    : task_(task),
      meter_(meter),
      order_(order_reached(*method->plan().scheme, method->plan().pieces)),
      n_(method->plan().graph().dimension()),
      has_poles_(std::all_of(method->plan().pieces.begin(), method->plan().pieces.end(),
                             [](const Piece& piece) { return piece.prolonged; })),
      coarse_(method, task.parameters),
      first_(method, task.parameters),
      second_(method, task.parameters) {}

template <class Other>
std::size_t Trials::run(std::size_t steps, std::size_t most, Other other) {
  const double h = step_size(steps);
  const double* record = task_.record.data();
  for (std::size_t k = 0; k < most; ++k) {
    const double t = std::fma(static_cast<double>(k), h, task_.t);
    meter_.allow(1, t, static_cast<double>(k) / static_cast<double>(steps));
    record = attempt(coarse_, record, t, h);
    if (record == nullptr) return k;
    if (!other(k, t, record)) return k + 1;
  }
  return most;
}

Trial Trials::error_of(std::size_t steps, double hopeless) {
  const std::size_t pairs = (kLeastPairs + steps - 1) / steps;
  const double h = step_size(steps) / static_cast<double>(pairs);
  const double ratio = (std::pow(kShare, order_ + 1) + std::pow(1 - kShare, order_ + 1)) / std::pow(pairs, order_);
  const double* fine = task_.record.data();
  Trial trial{kEpsilon};
  trial.taken = run(steps, steps, [&](std::size_t k, double t, const double* record) {
    for (std::size_t i = 0; i < pairs; ++i) {
      const double start = t + static_cast<double>(i) * h;
      const bool is_last = k + 1 == steps && i + 1 == pairs;
      fine = attempt(first_, fine, start, kShare * h);
      fine = graded(second_, fine, start + kShare * h, h - kShare * h, is_last ? kHalvingsAtEnd : 0);
    }
    trial.error = std::max(trial.error, distance(record, fine, k + 1 == steps) / (1 - ratio));
    return fine != nullptr && trial.error <= hopeless;
  });
  if (trial.taken < steps && trial.error <= hopeless) trial.error = kInfinity;
  return trial;
}

double Trials::noise_of(std::size_t steps, std::size_t taken) {
  std::vector<double> start = task_.record;
  for (std::size_t i = 0; i <= 2 * n_; ++i) start[i] = i % 2 == 0 ? std::nextafter(start[i], 0) : start[i];
  const double h = std::nextafter(step_size(steps), 0);
  const double* twin = start.data();
  double noise = 0;
  run(steps, taken, [&](std::size_t k, double t, const double* record) {
    twin = attempt(first_, twin, std::nextafter(t, task_.t_end), h);
    if (twin != nullptr) noise = std::max(noise, distance(record, twin, k + 1 == steps));
    return twin != nullptr;
  });
  return noise;
}

std::optional<std::size_t> Trials::failure_of(std::size_t steps) {
  const std::size_t taken = run(steps, steps, [](auto...) { return true; });
  return taken < steps ? std::optional(taken) : std::nullopt;
}

// Where p may pass through poles, it and the conformal factor are compared at the end alone.
double Trials::distance(const double* a, const double* b, bool at_end) const {
  if (b == nullptr) return kInfinity;
  const std::size_t count = has_poles_ && !at_end ? n_ + 1 : 2 * n_ + 1 + kLogFactor + 1;
  double most = 0;
  for (std::size_t i = 0; i < count; ++i) most = std::max(most, std::abs(a[i] - b[i]) / std::max(1.0, std::abs(b[i])));
  return most;
}

}  // namespace contact
