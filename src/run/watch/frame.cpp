#include "run/watch/frame.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "run/watch/contact_defect.hpp"

namespace contact {
namespace {

// Gram-Schmidt, which is accurate to round-off when it is done twice. Adds the logarithm of each length to `growth`.
void orthonormalise(std::vector<double>& columns, std::size_t rows, std::vector<double>& growth) {
  for (std::size_t j = 0; j < growth.size(); ++j) {
    double* column = &columns[j * rows];
    for (std::size_t k = 0; k < 2 * j; ++k) {
      const double* other = &columns[k % j * rows];
      const double share = std::inner_product(other, other + rows, column, 0.0);
      for (std::size_t i = 0; i < rows; ++i) column[i] -= share * other[i];
    }
    const double norm = norm_of(column, rows);
    growth[j] += std::log(norm);
    for (std::size_t i = 0; i < rows; ++i) column[i] /= norm;
  }
}

// Replaces each entry of the columns by change(entry, the weight of its row).
template <class Change>
void apply_weights(Variations& frame, Change change) {
  for (std::size_t first = 0; first < frame.columns.size() && frame.is_physical; first += frame.rows) {
    double* column = &frame.columns[first];
    std::transform(column, column + frame.rows, frame.weights.begin(), column, change);
  }
}

}  // namespace

bool straighten(Variations& frame) {
  apply_weights(frame, std::multiplies<>());
  orthonormalise(frame.columns, frame.rows, frame.stretches);
  apply_weights(frame, std::divides<>());
  return std::all_of(frame.stretches.begin(), frame.stretches.end(), [](double sum) { return std::isfinite(sum); });
}

void weigh_rows(Variations& frame, const double* moved) {
  for (const std::size_t i : frame.places) frame.weights[i] = 1 / std::max(1.0, std::abs(moved[i]));
  apply_weights(frame, std::divides<>());
  frame.stage = frame.after ? Variations::Stage::waiting : Variations::Stage::summing;
}

void weigh_rows_by_carried(Variations& frame, const double* carried) {
  const double length = std::exp(carried[frame.columns.size()]);
  std::vector<double> moved(carried, carried + frame.rows);
  for (double& entry : moved) entry *= length;
  weigh_rows(frame, moved.data());
}

void begin_sums(Variations& frame, const Variations& then, double t) {
  for (std::size_t j = 0; j < frame.exponents; ++j) frame.stretches[j] -= then.stretches[j];
  frame.since = t;
  frame.stage = Variations::Stage::summing;
}

std::vector<double> exponents_of(const Variations& frame, double t) {
  std::vector<double> rates = frame.stretches;
  if (frame.stage != Variations::Stage::summing || t == frame.since) {
    std::fill(rates.begin(), rates.end(), std::numeric_limits<double>::quiet_NaN());
    return rates;
  }
  for (double& rate : rates) rate /= t - frame.since;
  std::sort(rates.begin(), rates.end(), std::greater<>());
  return rates;
}

}  // namespace contact
