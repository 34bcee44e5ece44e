#include "lifts/lu.hpp"

#include <Eigen/LU>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {

struct Lu::Storage {
  explicit Storage(Eigen::Index size) : matrix(size, size), factors(size) {}

  Eigen::MatrixXd matrix;
  Eigen::PartialPivLU<Eigen::MatrixXd> factors;
};

Lu::Lu(std::size_t size) : storage_(std::make_unique<Storage>(static_cast<Eigen::Index>(size))) {}

Lu::~Lu() = default;

double& Lu::at(std::size_t row, std::size_t column) {
  return storage_->matrix(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column));
}

int Lu::factor() {
  const Eigen::MatrixXd& lu = storage_->factors.compute(storage_->matrix).matrixLU();
  // Eigen's determinant may underflow, and that of its permutation allocates. So the inversions are counted here.
  const auto& order = storage_->factors.permutationP().indices();
  int sign = 1;
  for (Eigen::Index i = 0; i < lu.rows(); ++i) {
    // A pivot is what is left after these products are taken away, so this test does not depend on any scaling.
    double taken = 0;
    for (Eigen::Index k = 0; k < i; ++k) {
      taken += std::abs(lu(i, k) * lu(k, i));
      if (order(k) > order(i)) sign = -sign;
    }
    if (!(std::abs(lu(i, i)) > 8 * kEpsilon * taken)) return 0;
    if (lu(i, i) < 0) sign = -sign;
  }
  return sign;
}

void Lu::solve(const double* right_side, double* solution) const {
  const Eigen::Index size = storage_->matrix.rows();
  Eigen::Map<Eigen::VectorXd>(solution, size) =
      storage_->factors.solve(Eigen::Map<const Eigen::VectorXd>(right_side, size));
}

}  // namespace contact
