#include "run/watch/sensitivity.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "error/error.hpp"
#include "run/watch/frame.hpp"

namespace contact {

Sensitivity::Sensitivity(const Method& method, Variations variations)
    : rows_(variations.rows),
      variations_(std::move(variations)),
      stepper_(method.variational_kernel(variations_.varied, variations_.column_count())),
      next_(rows_ * variations_.column_count()) {
  const std::size_t known = method.plan().graph().parameters().size();
  const std::size_t varied = variations_.varied.size();
  parameters_.shared.resize(known + varied);
  parameters_.each.resize(known);
  for (std::size_t i = 0; i < varied; ++i) parameters_.each.emplace_back(rows_ + varied)[rows_ + i] = 1;
  if (variations_.columns.empty()) variations_.restart(variations_.since);
}

void Sensitivity::follow(const Stride& stride, const ParameterValues& parameters, const double* carried) {
  try {
    if (prepare(variations_, stride, stride.h, parameters) || carried == nullptr) {
      move(variations_, stride, stride.h, parameters);
    } else {
      variations_.unpack_carried(carried);
    }
  } catch (...) {
    std::swap(variations_, at_start_);
    throw;
  }
}

const double* Sensitivity::values_at(const Stride& stride, double tau, const ParameterValues& parameters) {
  aside_ = at_start_;
  if (tau != 0) {
    prepare(aside_, stride, tau, parameters);
    move(aside_, stride, tau, parameters);
  }
  return values_of(aside_, stride.time_at(tau), exponents_);
}

const double* Sensitivity::values_of(const Variations& variations, double t, std::vector<double>& room) {
  if (variations.kind != Tracking::lyapunov) return variations.columns.data();
  room = exponents_of(variations, t);
  return room.data();
}

// Takes a frame to its next stage, if that is due before the time τ within the step. Returns whether it was.
bool Sensitivity::prepare(Variations& moving, const Stride& stride, double tau, const ParameterValues& parameters) {
  using Stage = Variations::Stage;
  const Stage before = moving.stage;
  if (before == Stage::unweighted) {
    if (!carry(stride.start, parameters, stride.t, stride.part, moving.columns.data(), next_.data())) fail();
    weigh_rows(moving, next_.data());
  }
  if (moving.stage == Stage::waiting && (*moving.after - stride.time_at(tau)) / tau < 0) {
    const double wait = *moving.after - stride.t_start;
    Variations then = moving;
    if (wait / tau > 0) move(then, stride, wait, parameters);
    begin_sums(moving, then, wait / tau > 0 ? *moving.after : stride.t_start);
  }
  return moving.stage != before;
}

void Sensitivity::move(Variations& moving, const Stride& stride, double tau, const ParameterValues& parameters) {
  const auto [last, rest] = stride.locate(tau);
  for (std::size_t k = 0; k < last; ++k) step(moving, stride.record_of(k), parameters, stride.time_of(k), stride.part);
  if (rest != 0) step(moving, stride.record_of(last), parameters, stride.time_of(last), rest);
}

void Sensitivity::step(Variations& moving, const double* z, const ParameterValues& parameters, double t, double h) {
  if (!carry(z, parameters, t, h, moving.columns.data(), next_.data())) fail();
  moving.columns.swap(next_);
  if (moving.kind == Tracking::lyapunov && !straighten(moving)) {
    throw Error(CONTACT_ERROR_SINGULAR,
                "the Jacobian of the step from t = {} is singular to round-off; use a smaller h", t);
  }
}

void Sensitivity::explain_failure(const double* z, const ParameterValues& parameters, double t, double h) {
  aside_ = variations_;
  step(aside_, z, parameters, t, h);
  fail();
}

bool Sensitivity::carry(const double* z, const ParameterValues& parameters, double t, double h, const double* from,
                        double* to) {
  if (stale_) {
    std::copy(parameters.shared.begin(), parameters.shared.end(), parameters_.shared.begin());
    stepper_.forget_parameters();
    filled_for_ = 0;
    stale_ = false;
  }
  t_ = t;
  h_ = h;
  stepper_.prepare(h, parameters_, 1, [t](std::size_t /*step*/) { return t; });
  for (std::size_t first = 0; first * rows_ < next_.size(); first += stepper_.lanes()) {
    if (!carry_block(first, z, from, to)) return false;
  }
  return true;
}

bool Sensitivity::carry_block(std::size_t first, const double* z, const double* from, double* to) {
  const std::size_t lanes = stepper_.lanes();
  const std::size_t columns = next_.size() / rows_;
  const std::size_t used = std::min(lanes, columns - first);
  std::array<std::size_t, kMaxLanes> column;
  for (std::size_t lane = 0; lane < lanes; ++lane) column[lane] = first + (lane < used ? lane : 0);
  double* variation = stepper_.state() + rows_ * lanes;
  for (std::size_t i = 0; i < rows_; ++i) {
    std::fill_n(stepper_.state() + i * lanes, lanes, z[i]);
    for (std::size_t lane = 0; lane < lanes; ++lane) variation[i * lanes + lane] = from[column[lane] * rows_ + i];
  }
  if (columns > lanes || h_ != filled_for_) stepper_.choose_members(parameters_, column.data());
  filled_for_ = h_;

  stepper_.run(used);
  for (std::size_t lane = 0; lane < used; ++lane) {
    fault_ = stepper_.fault(lane);
    if (stepper_.completed(lane) == 0) return false;
    double* moved = to + column[lane] * rows_;
    std::fill_n(moved, rows_, 0);
    for (const std::size_t i : variations_.places) moved[i] = variation[i * lanes + lane];
  }
  return true;
}

void Sensitivity::fail() const {
  throw Error(fault_.procedure != nullptr ? fault_.status : CONTACT_ERROR_NOT_FINITE,
              "the Jacobian of the step from t = {} failed (h = {}): {}", t_, h_,
              fault_.procedure != nullptr
                  ? fault_.procedure->explain(fault_.status)
                  : "it is not finite; either the step has no derivative there, or the Jacobian has overflowed, "
                    "which tracking lyapunov avoids");
}

}  // namespace contact
