#include "run/watch/contact_defect.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace contact {

double norm_of(const double* values, std::size_t count) {
  double largest = 0;
  for (std::size_t i = 0; i < count; ++i) largest = std::max(largest, std::abs(values[i]));
  double squares = 0;
  for (std::size_t i = 0; largest > 0 && i < count; ++i) squares += (values[i] / largest) * (values[i] / largest);
  return largest * std::sqrt(squares);
}

double contact_defect(const double* z, const double* image, const std::vector<double>& jacobian, std::size_t n,
                      double c) {
  const std::size_t rows = 2 * n + 1;
  const auto form_at = [n, rows](const double* state) {
    std::vector<double> form(rows);
    std::transform(state + n + 1, state + rows, form.begin(), std::negate<>());
    form[n] = 1;
    return form;
  };
  const std::vector<double> after = form_at(image);
  std::vector<double> residual = form_at(z);
  for (std::size_t j = 0; j < rows; ++j) {
    residual[j] = std::inner_product(after.begin(), after.end(), &jacobian[j * rows], -c * residual[j]);
  }
  return norm_of(residual.data(), rows) / norm_of(after.data(), rows) / norm_of(jacobian.data(), jacobian.size());
}

}  // namespace contact
