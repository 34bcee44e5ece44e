#include "lifts/matrix.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <numeric>

#include "lifts/lu.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxCramerSize = 4;
constexpr std::size_t kMaxWrittenRow = 12;  // entries that are not zero, on average

// The arguments are A and B, and the results A·B.
class Product : public Procedure {
 public:
  explicit Product(std::size_t size) : Procedure("a product", 2 * size * size, size * size), size_(size) {}

  Worker start() const override {
    const auto size = static_cast<Eigen::Index>(size_);
    return [size, both = Eigen::MatrixXd(size, 2 * size),
            result = Eigen::MatrixXd(size, size)](const Frame& frame) mutable {
      const Eigen::InnerStride<> stride(static_cast<Eigen::Index>(frame.lanes->count));
      for (std::size_t lane = 0; lane < frame.lanes->count; ++lane) {
        if (!frame.lanes->active[lane]) continue;
        Eigen::Map<Eigen::VectorXd>(both.data(), both.size()) =
            Eigen::Map<const Eigen::VectorXd, 0, Eigen::InnerStride<>>(frame.arguments + lane, both.size(), stride);
        // Column by column, since a product of whole matrices allocates.
        for (Eigen::Index j = 0; j < size; ++j) result.col(j).noalias() = both.leftCols(size) * both.col(size + j);
        Eigen::Map<Eigen::VectorXd, 0, Eigen::InnerStride<>>(frame.results + lane, result.size(), stride) =
            Eigen::Map<const Eigen::VectorXd>(result.data(), result.size());
      }
    };
  }

  Vector tangent(const CallSite& site, const Vector& variations) const override {
    const std::size_t count = size_ * size_;
    return product({size_, slice(variations, 0, count)}, slice(site.arguments, count, count)) +
           product({size_, slice(site.arguments, 0, count)}, slice(variations, count, count));
  }

 private:
  std::size_t size_;
};

// The arguments are A and b. The results are s·v and s, where s is the sign of det A.
class TransposedSolve : public Procedure {
 public:
  explicit TransposedSolve(std::size_t size)
      : Procedure("a linear system", size * size + size, size + 1), size_(size) {}

  Worker start() const override {
    return [m = size_, lu = std::make_shared<Lu>(size_), b = std::vector<double>(size_),
            v = std::vector<double>(size_)](const Frame& frame) mutable {
      for (std::size_t lane = 0; lane < frame.lanes->count; ++lane) {
        if (!frame.lanes->active[lane]) continue;
        for (std::size_t i = 0; i < m; ++i) {
          for (std::size_t j = 0; j < m; ++j) lu->at(i, j) = frame.arguments[frame.at(i * m + j, lane)];
          b[i] = frame.arguments[frame.at(m * m + i, lane)];
        }
        const int sign = lu->factor();
        lu->solve(b.data(), v.data());
        for (std::size_t i = 0; i < m; ++i) frame.results[frame.at(i, lane)] = sign * v[i];
        frame.results[frame.at(m, lane)] = sign;
      }
    };
  }

  // Aᵀδv = δb − δAᵀv.
  Vector tangent(const CallSite& site, const Vector& variations) const override {
    const Vector v = site.results.back() * slice(site.results, 0, size_);
    Vector right_side = slice(variations, size_ * size_, size_);
    for (std::size_t i = 0; i < size_; ++i) right_side[i] = right_side[i] - dot(slice(variations, i * size_, size_), v);
    return solve_transposed({size_, slice(site.arguments, 0, size_ * size_)}, right_side).scaled;
  }

 private:
  std::size_t size_;
};

// By cofactors along the first of the given columns, with `alternation` −1 for a determinant and 1 for a permanent.
Expr expansion(const Matrix& a, const std::vector<std::size_t>& rows, double alternation) {
  const std::size_t column = a.size - rows.size();
  if (rows.size() == 1) return a(rows[0], column);
  Vector terms;
  double sign = 1;
  for (std::size_t i = 0; i < rows.size(); ++i, sign *= alternation) {
    std::vector<std::size_t> others = rows;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    terms.push_back(sign * a(rows[i], column) * expansion(a, others, alternation));
  }
  return sum(terms.front().graph(), terms);
}

Solution cramer(const Matrix& a, const Vector& b) {
  std::vector<std::size_t> rows(a.size);
  std::iota(rows.begin(), rows.end(), 0);
  Solution solution;
  for (std::size_t i = 0; i < a.size; ++i) {
    Matrix replaced = a;
    for (std::size_t j = 0; j < a.size; ++j) replaced.entries[j * a.size + i] = b[j];
    solution.scaled.push_back(expansion(replaced, rows, -1));
  }
  Matrix magnitudes = a;
  for (Expr& entry : magnitudes.entries) entry = abs(entry);
  const Expr determinant = expansion(a, rows, -1);
  const Expr rounding = 8 * kEpsilon * expansion(magnitudes, rows, 1);
  solution.scale = select(abs(determinant) - rounding, determinant, 0.0 * determinant);
  return solution;
}

}  // namespace

Matrix identity(Graph& graph, std::size_t size) {
  Matrix matrix{size, Vector(size * size, graph.constant(0))};
  for (std::size_t i = 0; i < size; ++i) matrix.entries[i * size + i] = graph.constant(1);
  return matrix;
}

Matrix jacobian(const Vector& functions, const Vector& symbols) {
  const std::size_t size = symbols.size();
  Matrix matrix{size, Vector(size * size)};
  for (std::size_t row = 0; row < size; ++row) {
    const Vector slopes = gradient(functions[row], symbols);
    for (std::size_t column = 0; column < size; ++column) matrix.entries[column * size + row] = slopes[column];
  }
  return matrix;
}

Vector product(const Matrix& a, const Vector& columns) {
  const auto is_dense = [&a](const Vector& entries) {
    const auto zeros = std::count_if(entries.begin(), entries.end(), [](Expr e) { return e.is(0); });
    return entries.size() - static_cast<std::size_t>(zeros) > kMaxWrittenRow * a.size;
  };
  // A product that is free of the state is computed ahead of the steps, and so is always written out.
  const bool varies = std::any_of(a.entries.begin(), a.entries.end(), [](Expr e) { return e.depends_on(role::state); });
  if (varies && columns.size() == a.entries.size() && is_dense(a.entries) && is_dense(columns)) {
    return call(std::make_shared<Product>(a.size), joined(a.entries, columns));
  }

  std::vector<std::vector<std::size_t>> filled(a.size);  // the columns of each row that are not zero
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    if (!a.entries[i].is(0)) filled[i % a.size].push_back(i / a.size);
  }
  Vector result;
  for (std::size_t first = 0; first < columns.size(); first += a.size) {
    for (std::size_t i = 0; i < a.size; ++i) {
      Vector terms;
      for (const std::size_t k : filled[i]) {
        if (!columns[first + k].is(0)) terms.push_back(a(i, k) * columns[first + k]);
      }
      result.push_back(sum(columns.front().graph(), std::move(terms)));
    }
  }
  return result;
}

Solution solve_transposed(const Matrix& a, const Vector& b) {
  if (a.size <= kMaxCramerSize) return cramer(a, b);
  const Vector results = call(std::make_shared<TransposedSolve>(a.size), joined(a.entries, b));
  return {slice(results, 0, a.size), results.back()};
}

}  // namespace contact
