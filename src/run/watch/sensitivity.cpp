#include "run/watch/sensitivity.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "error/error.hpp"
#include "run/watch/contact_defect.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxColumns = 10'000;

std::shared_ptr<const Kernel> kernel_for(const Method& method, const Variations& variations) {
  if (const std::size_t columns = method.plan().state_size() + variations.varied.size(); columns > kMaxColumns) {
    throw Error(CONTACT_ERROR_LIMIT, "the Jacobian would have {} columns, and the limit is {}", columns, kMaxColumns);
  }
  return method.variational_kernel(variations.varied);
}

// Reflects the identity in a plane in general position. An axis is often a direction of its own exponent, as that of u
// is, and then only rounding would turn the frame to its proper order, slowly.
void tilt(std::vector<double>& frame, std::size_t rows) {
  std::vector<double> normal(rows);
  for (std::size_t i = 0; i < rows; ++i) normal[i] = std::sqrt(static_cast<double>(i) + 1.3);
  const double square = std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < rows; ++i) frame[j * rows + i] -= 2 * normal[j] * normal[i] / square;
  }
}

}  // namespace

Sensitivity::Sensitivity(const Method& method, Variations variations)
    : rows_(method.plan().state_size()),
      variations_(std::move(variations)),
      stepper_(kernel_for(method, variations_)),
      next_(rows_ * (rows_ + variations_.varied.size())),
      growth_(rows_) {
  const std::size_t known = method.plan().graph().parameters().size();
  const std::size_t varied = variations_.varied.size();
  parameters_.shared.resize(known + varied);
  parameters_.each.resize(known);
  for (std::size_t i = 0; i < varied; ++i) parameters_.each.emplace_back(rows_ + varied)[rows_ + i] = 1;
  if (variations_.columns.empty()) restart(variations_.since);
}

void Sensitivity::restart(double t) {
  variations_.columns.assign(next_.size(), 0);
  for (std::size_t i = 0; i < rows_; ++i) variations_.columns[i * rows_ + i] = 1;
  if (variations_.kind == Tracking::lyapunov) tilt(variations_.columns, rows_);
  variations_.stretches.assign(variations_.kind == Tracking::lyapunov ? rows_ : 0, 0);
  variations_.since = t;
}

void Sensitivity::follow(const Stride& stride, const ParameterValues& parameters) {
  const auto [last, rest] = stride.locate(stride.h);
  if (last > 0) before_ = variations_;
  try {
    for (std::size_t k = 0; k < last; ++k) step(stride.record_of(k), parameters, stride.time_of(k), stride.part);
    if (rest != 0) step(stride.record_of(last), parameters, stride.time_of(last), rest);
  } catch (...) {
    if (last > 0) std::swap(variations_, before_);
    throw;
  }
}

void Sensitivity::step(const double* z, const ParameterValues& parameters, double t, double h) {
  if (!carry(z, parameters, t, h, variations_.columns.data(), next_.data())) fail();
  if (variations_.kind == Tracking::lyapunov) orthonormalise(t);
  variations_.columns.swap(next_);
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
    for (std::size_t i = 0; i < rows_; ++i) to[column[lane] * rows_ + i] = variation[i * lanes + lane];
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

// Gram-Schmidt, which is accurate to round-off when it is done twice.
void Sensitivity::orthonormalise(double t) {
  for (std::size_t j = 0; j < rows_; ++j) {
    double* column = &next_[j * rows_];
    for (std::size_t k = 0; k < 2 * j; ++k) {
      const double* other = &next_[k % j * rows_];
      const double share = std::inner_product(other, other + rows_, column, 0.0);
      for (std::size_t i = 0; i < rows_; ++i) column[i] -= share * other[i];
    }
    const double norm = norm_of(column, rows_);
    growth_[j] = std::log(norm);
    if (!std::isfinite(growth_[j])) {
      throw Error(CONTACT_ERROR_SINGULAR,
                  "the Jacobian of the step from t = {} is singular to round-off; use a smaller h", t);
    }
    for (std::size_t i = 0; i < rows_; ++i) column[i] /= norm;
  }
  for (std::size_t j = 0; j < rows_; ++j) variations_.stretches[j] += growth_[j];
}

std::vector<double> Sensitivity::exponents(double t) const {
  if (t == variations_.since)
    throw Error(CONTACT_ERROR_NO_STATE, "no time has passed since the exponents were first tracked");
  std::vector<double> rates = variations_.stretches;
  for (double& rate : rates) rate /= t - variations_.since;
  std::sort(rates.begin(), rates.end(), std::greater<>());
  return rates;
}

}  // namespace contact
