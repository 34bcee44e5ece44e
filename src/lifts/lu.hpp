// A dense linear system, factored by Eigen with partial pivoting.
#pragma once

#include <cstddef>
#include <memory>

namespace contact {

class Lu {
 public:
  explicit Lu(std::size_t size);
  ~Lu();

  double& at(std::size_t row, std::size_t column);

  // Returns the sign of the determinant, or 0 if a pivot is all round-off.
  int factor();

  // The two arrays are distinct.
  void solve(const double* right_side, double* solution) const;

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

}  // namespace contact
