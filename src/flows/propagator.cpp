// Taylor series for a short time, and then doubling. With F = e^(Mτ) − 1 and φ = (1 − e^(−γτ))/γ:
//   Ψ(2τ) = (1 + e^(−γτ))Ψ + FΨ + φΦ,   Φ(2τ) = 2Φ + FΦ,   F(2τ) = 2F + F²,
//   G(2τ) = e^(−γτ)G + EᵀGE + φΦᵀSΦ + ΦᵀSΨE + (ΦᵀSΨE)ᵀ,   with E = 1 + F.
// Eigen's own exponential is no use here: it allocates, and rounds F away into 1 + F.
#include "flows/propagator.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <optional>
#include <type_traits>

#include "flows/fastest_rate.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

using Entries = std::vector<std::pair<std::size_t, std::size_t>>;  // row and column

constexpr double kRadius = 0.5;
constexpr int kTerms = 16;  // which reach 1e-19 within that radius

// Column by column, since a product of whole matrices allocates.
template <class Matrix>
void set_product(Matrix& product, const Matrix& a, const Matrix& b) {
  for (Eigen::Index j = 0; j < b.cols(); ++j) product.col(j).noalias() = a * b.col(j);
}

// G. It takes the block of the positions from each of the larger matrices.
template <class Scalar>
class Gramian {
 public:
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
  using Block = Eigen::Ref<const Matrix>;

  explicit Gramian(Eigen::Index n) : n_(n) {
    for (Matrix* matrix : {&g, &s_, &a_, &b_, &c_, &d_, &product_}) matrix->setZero(n, n);
  }

  // A = ΦᵀSΦ obeys A' = AM + SΦ + its transpose, and G' = A − γG. Here b, c and d are the terms of the series of A,
  // SΦ and G. A has twice the rates of Φ, and so needs more of them.
  void start(const Block& m, Scalar gamma, double tau) {
    s_ = m.bottomLeftCorner(n_, n_);
    a_ = tau * m.topLeftCorner(n_, n_);
    c_ = tau * s_;
    for (Matrix* matrix : {&g, &b_, &d_}) matrix->setZero();
    for (int k = 2; k <= kTerms + 6; ++k) {
      set_product(product_, b_, a_);
      product_ = (product_ + tau * c_) / k;
      b_ = product_ + product_.transpose();
      set_product(product_, c_, a_);
      c_ = product_ / k;
      d_ = tau * (b_ - gamma * d_) / (k + 1);
      g += d_;
    }
  }

  // It adds up half of G(2τ), and then the transpose.
  void redouble(const Block& f, const Block& phi, const Block& psi, Scalar decay, Scalar mean) {
    a_ = f.topLeftCorner(n_, n_);
    a_.diagonal().array() += 1;
    set_product(product_, g, a_);
    b_ = a_.transpose();
    set_product(d_, b_, product_);
    d_ = (d_ + (1.0 + decay) * g) / 2;
    b_ = psi.topLeftCorner(n_, n_);
    set_product(c_, b_, a_);
    c_ += mean / 2.0 * phi.topLeftCorner(n_, n_);
    set_product(product_, s_, c_);
    b_ = phi.topLeftCorner(n_, n_).transpose();
    set_product(c_, b_, product_);
    d_ += c_;
    g = d_ + d_.transpose();
  }

  Matrix g;

 private:
  Eigen::Index n_;
  Matrix s_;
  Matrix a_;
  Matrix b_;
  Matrix c_;
  Matrix d_;
  Matrix product_;
};

template <class Matrix>
class Doubling {
 public:
  using Scalar = typename Matrix::Scalar;

  Doubling(Eigen::Index n, bool with_gram) : fastest_rate_(static_cast<std::size_t>(2 * n)) {
    for (Matrix* matrix : {&m, &phi, &psi, &f_, &product_}) matrix->setZero(2 * n, 2 * n);
    if (with_gram) gramian.emplace(n);
  }

  // From m, which it overwrites.
  void run(Scalar gamma, double tau) {
    const double angle = fastest_rate_([&](std::size_t i, std::size_t j) {
      return std::abs(tau * std::real(m(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j))));
    });
    // The far end of a long chain of couplings needs as many terms as the chain has links, however slow it is.
    const double links = m.rows() > kTerms / 2 ? static_cast<double>(m.rows()) : 0;
    const double norm = std::max(angle, std::abs(tau * std::real(gamma))) + links;
    const int doublings = norm > kRadius && std::isfinite(norm) ? std::ilogb(norm / kRadius) + 1 : 0;
    tau = std::ldexp(tau, -doublings);
    if (gramian) gramian->start(m, gamma, tau);
    Scalar mean = series(gamma, tau);
    Scalar decay = -gamma * mean;  // e^(−γτ) − 1
    for (int done = 0; done < doublings; ++done, tau *= 2) {
      if (gramian) gramian->redouble(f_, phi, psi, decay, mean);
      multiply(f_, psi);
      psi = (2.0 + decay) * psi + product_ + mean * phi;
      multiply(f_, phi);
      phi = 2 * phi + product_;
      multiply(f_, f_);
      f_ = 2 * f_ + product_;
      mean *= 2.0 + decay;
      decay *= 2.0 + decay;
    }
    if constexpr (std::is_same_v<Scalar, double>) {
      if (doublings > 0 && !keeps_form(std::exp(-gamma * tau)))
        phi.setConstant(std::numeric_limits<double>::quiet_NaN());
    }
  }

  Matrix m;
  Matrix phi;
  Matrix psi;
  std::optional<Gramian<Scalar>> gramian;

 private:
  void multiply(const Matrix& a, const Matrix& b) { set_product(product_, a, b); }

  // Rounding grows with the angle that an oscillation turns through, until E = 1 + F no longer scales dp∧dx by c. That
  // is tested on each pair (x, p), where it has no units.
  bool keeps_form(double c) {
    constexpr double kMaxDefect = 1e-9;
    const Eigen::Index n = f_.rows() / 2;
    f_.diagonal().array() += 1;
    const double growth = std::max(1.0, f_.diagonal().cwiseAbs().maxCoeff());
    for (Eigen::Index j = 0; j < n; ++j) {
      const auto plus = f_.col(j).head(n).cwiseProduct(f_.col(j + n).tail(n));
      const auto minus = f_.col(j).tail(n).cwiseProduct(f_.col(j + n).head(n));
      const double size = std::max(growth * growth, plus.cwiseAbs().sum() + minus.cwiseAbs().sum());
      if (std::abs(plus.sum() - minus.sum() - c) > kMaxDefect * size) return false;
    }
    return true;
  }

  // With X = Mτ, by Horner's rule:   Φ = τ Σ X^k/(k + 1)!,   Ψ = τ² Σ X^k Σ_j (−γτ)^j/(k + j + 2)!. Returns φ.
  Scalar series(Scalar gamma, double tau) {
    m *= tau;
    phi.setZero();
    psi.setZero();
    double factorial = 1;  // (k + 1)!, which is exact
    for (int k = 2; k <= kTerms; ++k) factorial *= k;
    Scalar inner = 0;
    for (int k = kTerms - 1; k >= 0; factorial /= k + 1, --k) {
      multiply(m, psi);
      psi = product_;
      psi.diagonal().array() += inner;
      multiply(m, phi);
      phi = product_;
      phi.diagonal().array() += 1 / factorial;
      inner = 1 / factorial - gamma * tau * inner;
    }
    multiply(m, phi);
    f_ = product_;
    phi *= tau;
    psi *= tau * tau;
    return tau * inner;
  }

  FastestRate fastest_rate_;
  Matrix f_;
  Matrix product_;
};

// The arguments are τ, γ and the given entries of M. The results are the filled entries of Φ, then those of Ψ, and then
// all of G if it is wanted.
//
// A varied one takes the variations of the arguments after them, and gives those of the results. It uses the complex
// step, f(a + iεδ) = f(a) + iεf'(a)δ + O(ε²), which subtracts nothing and so is exact to round-off.
class Propagation : public Procedure {
 public:
  Propagation(std::size_t n, Entries given, Entries filled, bool with_gram, bool varied = false)
      : Procedure("a matrix exponential", (varied ? 2 : 1) * (2 + given.size()),
                  2 * filled.size() + (with_gram ? n * n : 0)),
        n_(n),
        with_gram_(with_gram),
        varied_(varied),
        given_(std::move(given)),
        filled_(std::move(filled)) {}

  // A sweep takes an exponential for each member, and for n = 1 a fixed size makes that many times faster.
  Worker start() const override {
    if (varied_) return worker<Eigen::MatrixXcd>();
    return n_ == 1 ? worker<Eigen::Matrix2d>() : worker<Eigen::MatrixXd>();
  }

  Vector tangent(const CallSite& site, const Vector& variations) const override {
    return call(std::make_shared<Propagation>(n_, given_, filled_, with_gram_, true),
                joined(site.arguments, variations));
  }

 private:
  static constexpr double kComplexStep = 0x1p-200;

  template <class Scalar>
  Scalar argument(const Frame& frame, std::size_t i, std::size_t lane) const {
    const double value = frame.arguments[frame.at(i, lane)];
    if constexpr (std::is_same_v<Scalar, double>) {
      return value;
    } else {
      return {value, kComplexStep * frame.arguments[frame.at(arguments() / 2 + i, lane)]};
    }
  }

  static double result(double value) { return value; }
  static double result(std::complex<double> value) { return value.imag() / kComplexStep; }

  template <class Matrix>
  Worker worker() const {
    using Scalar = typename Matrix::Scalar;
    return [this, work = Doubling<Matrix>(static_cast<Eigen::Index>(n_), with_gram_)](const Frame& frame) mutable {
      for (std::size_t lane = 0; lane < frame.lanes->count; ++lane) {
        if (!frame.lanes->active[lane]) continue;
        work.m.setZero();
        for (std::size_t i = 0; i < given_.size(); ++i) at(work.m, given_[i]) = argument<Scalar>(frame, 2 + i, lane);
        work.run(argument<Scalar>(frame, 1, lane), frame.arguments[frame.at(0, lane)]);
        for (std::size_t i = 0; i < filled_.size(); ++i) {
          frame.results[frame.at(i, lane)] = result(at(work.phi, filled_[i]));
          frame.results[frame.at(filled_.size() + i, lane)] = result(at(work.psi, filled_[i]));
        }
        for (std::size_t i = 0; with_gram_ && i < n_ * n_; ++i) {
          frame.results[frame.at(2 * filled_.size() + i, lane)] = result(at(work.gramian->g, {i / n_, i % n_}));
        }
      }
    };
  }

  template <class Matrix>
  static typename Matrix::Scalar& at(Matrix& matrix, Entries::value_type entry) {
    return matrix(static_cast<Eigen::Index>(entry.first), static_cast<Eigen::Index>(entry.second));
  }

  std::size_t n_;
  bool with_gram_;
  bool varied_;
  Entries given_;
  Entries filled_;
};

// The entries that some power of M fills.
Entries closure(const Rows& m) {
  Entries filled;
  for (std::size_t row = 0; row < m.size(); ++row) {
    std::vector<bool> seen(m.size());
    seen[row] = true;
    filled.emplace_back(row, row);
    for (std::size_t next = filled.size() - 1; next < filled.size(); ++next) {
      for (std::size_t column = 0; column < m.size(); ++column) {
        if (seen[column] || m[filled[next].second][column].is(0)) continue;
        seen[column] = true;
        filled.emplace_back(row, column);
      }
    }
  }
  return filled;
}

}  // namespace

Propagators propagators(const Rows& m, Expr gamma, Expr tau) {
  Vector arguments{tau, gamma};
  Entries given;
  for (std::size_t row = 0; row < m.size(); ++row) {
    for (std::size_t column = 0; column < m.size(); ++column) {
      if (m[row][column].is(0)) continue;
      given.emplace_back(row, column);
      arguments.push_back(m[row][column]);
    }
  }
  const Entries filled = closure(m);
  const std::size_t n = m.size() / 2;
  const auto has_block = [&](bool of_momenta) {
    return std::any_of(given.begin(), given.end(), [=](auto entry) {
      return (entry.first >= n) == of_momenta && (entry.second >= n) != of_momenta;
    });
  };
  const bool with_gram = has_block(true) && !has_block(false);
  const Vector results = call(std::make_shared<Propagation>(n, given, filled, with_gram), arguments);
  const Rows zero(m.size(), Vector(m.size(), tau.graph().constant(0)));
  Propagators all{zero, zero, Rows(n, Vector(n, tau.graph().constant(0)))};
  for (std::size_t i = 0; i < filled.size(); ++i) {
    all.phi[filled[i].first][filled[i].second] = results[i];
    all.psi[filled[i].first][filled[i].second] = results[filled.size() + i];
  }
  for (std::size_t i = 0; with_gram && i < n; ++i) all.gram[i] = slice(results, 2 * filled.size() + i * n, n);
  return all;
}

}  // namespace contact
