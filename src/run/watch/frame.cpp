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

// Replaces each entry of the columns by change(entry, the size of its row).
template <class Change>
void apply_sizes(std::vector<double>& columns, const std::vector<double>& sizes, Change change) {
  for (std::size_t first = 0; first < columns.size() && !sizes.empty(); first += sizes.size()) {
    for (std::size_t i = 0; i < sizes.size(); ++i) columns[first + i] = change(columns[first + i], sizes[i]);
  }
}

// The logarithms of the lengths that orthonormalise would remove, with each row measured against its size.
std::vector<double> lengths_of(std::vector<double> columns, const Variations& frame) {
  std::vector<double> lengths(frame.exponents);
  apply_sizes(columns, frame.sizes, std::divides<>());
  orthonormalise(columns, frame.rows, lengths);
  return lengths;
}

}  // namespace

bool straighten(Variations& frame) {
  const double norm = frame.is_physical ? norm_of(frame.columns.data(), frame.rows) : 1;
  for (std::size_t i = 0; i < frame.sizes.size(); ++i) frame.sizes[i] += std::abs(frame.columns[i]) / norm;
  apply_sizes(frame.columns, frame.sizes, std::divides<>());
  orthonormalise(frame.columns, frame.rows, frame.stretches);
  apply_sizes(frame.columns, frame.sizes, std::multiplies<>());
  return std::all_of(frame.stretches.begin(), frame.stretches.end(), [](double sum) { return std::isfinite(sum); });
}

void scale_rows(Variations& frame, const double* moved) {
  double largest = 0;
  for (const std::size_t i : frame.places) {
    frame.sizes[i] = std::max(1.0, std::abs(moved[i]));
    largest = std::max(largest, frame.sizes[i]);
  }
  for (const std::size_t i : frame.places) frame.sizes[i] /= largest;
  apply_sizes(frame.columns, frame.sizes, std::multiplies<>());
  frame.origin = frame.columns;
}

void begin_sums(Variations& frame, const Variations& then, double t) {
  for (std::size_t j = 0; j < frame.exponents; ++j) frame.stretches[j] -= then.stretches[j];
  if (frame.is_physical) frame.origin = then.columns;
  frame.since = t;
  frame.stage = Variations::Stage::summing;
}

std::vector<double> exponents_of(const Variations& frame, double t) {
  std::vector<double> rates = frame.stretches;
  if (frame.stage != Variations::Stage::summing || t == frame.since) {
    std::fill(rates.begin(), rates.end(), std::numeric_limits<double>::quiet_NaN());
    return rates;
  }
  if (frame.is_physical) {
    const std::vector<double> now = lengths_of(frame.columns, frame);
    const std::vector<double> then = lengths_of(frame.origin, frame);
    for (std::size_t j = 0; j < rates.size(); ++j) rates[j] += now[j] - then[j];
  }
  for (double& rate : rates) rate /= t - frame.since;
  std::sort(rates.begin(), rates.end(), std::greater<>());
  return rates;
}

}  // namespace contact
