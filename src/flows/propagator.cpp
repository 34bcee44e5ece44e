// Computes Φ, Ψ and G by scaling and doubling: Taylor series give them for a short time τ/2^d, and that time is then
// doubled d times. None of this is in the paper. Write
//   E = e^(Mτ),   F = E − 1,   φ = ∫ e^(−γ(τ−s)) ds = (1 − e^(−γτ))/γ.
//
// The series. With X = Mτ, integrating e^(Ms) = Σ (Ms)^k/k! term by term, and then solving Ψ' = Φ − γΨ, gives
//   Φ = τ Σ_k X^k/(k + 1)!,   Ψ = τ² Σ_k X^k Σ_j (−γτ)^j/(k + j + 2)!,   F = MΦ.
// Gramian::start has the series of G.
//
// The doubling. Split each integral over [0, 2τ] at τ. A letter with no argument is the value at τ.
// 1. The second half of Φ is the first half moved on by E: Φ(τ + s) = Φ + Φ(s)E. All these matrices commute. So
//      Φ(2τ) = 2Φ + FΦ,   and E(2τ) = E² gives   F(2τ) = 2F + F².
// 2. In Ψ and G, the first half of the integral is the value at τ, decayed by e^(−γτ). The second half has the weight
//    e^(−γ(τ−s)) again, and Φ + Φ(s)E in the place of Φ(s). For Ψ that gives φΦ + ΨE, so
//      Ψ(2τ) = (1 + e^(−γτ))Ψ + FΨ + φΦ,   and likewise   φ(2τ) = (1 + e^(−γτ))φ.
// 3. For G, multiply out (Φ + Φ(s)E)ᵀS(Φ + Φ(s)E), in which S is symmetric, and integrate each of the four terms:
//      G(2τ) = e^(−γτ)G + EᵀGE + φΦᵀSΦ + ΦᵀSΨE + (ΦᵀSΨE)ᵀ.
//    Here each matrix is its block of the positions. Those blocks obey step 1 by themselves, since x' is free of p.
//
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

constexpr double kRadius = 0.5;  // the series are used only where the norm of X, and |γτ|, are at most this
constexpr int kTerms = 16;       // of each series; they reach 1e-19 within that radius

// Multiplies column by column, since Eigen allocates for a product of whole matrices.
template <class Matrix>
void set_product(Matrix& product, const Matrix& a, const Matrix& b) {
  for (Eigen::Index j = 0; j < b.cols(); ++j) product.col(j).noalias() = a * b.col(j);
}

// Computes G. The matrices a_ to d_ and product_ are scratch space, so that nothing is allocated in a run.
template <class Scalar>
class Gramian {
 public:
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
  using Block = Eigen::Ref<const Matrix>;

  explicit Gramian(Eigen::Index n) : n_(n) {
    for (Matrix* matrix : {&g, &s_, &a_, &b_, &c_, &d_, &product_}) matrix->setZero(n, n);
  }

  // The Taylor series of G. Let A = ΦᵀSΦ. From Φ' = 1 + ΦM follow A' = (AM + SΦ) + (AM + SΦ)ᵀ and G' = A − γG. So the
  // terms of degree k in τ of A, C = SΦ and G obey
  //   A_k = B + Bᵀ with B = (A_(k−1)X + τC_(k−1))/k,   C_k = C_(k−1)X/k,   G_(k+1) = τ(A_k − γG_k)/(k + 1),
  // from A_1 = G_2 = 0 and C_1 = τS. Here a_ holds X, and b_, c_ and d_ hold those three terms. A has twice the rates
  // of Φ, and so needs more terms.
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

  // Step 3 of the doubling, with decay = e^(−γτ) − 1. It forms (e^(−γτ)G + EᵀGE)/2 + ΦᵀS(ΨE + φΦ/2) in d_, and then
  // adds the transpose of that, so that G stays exactly symmetric.
  void redouble(const Block& f, const Block& phi, const Block& psi, Scalar decay, Scalar scalar_phi) {
    a_ = f.topLeftCorner(n_, n_);
    a_.diagonal().array() += 1;
    set_product(product_, g, a_);
    b_ = a_.transpose();
    set_product(d_, b_, product_);
    d_ = (d_ + (1.0 + decay) * g) / 2;
    b_ = psi.topLeftCorner(n_, n_);
    set_product(c_, b_, a_);
    c_ += scalar_phi / 2.0 * phi.topLeftCorner(n_, n_);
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

// Computes Φ, Ψ and G for one M, γ and τ at a time. The entries are real, or complex for a derivative.
template <class Matrix>
class Doubling {
 public:
  using Scalar = typename Matrix::Scalar;

  Doubling(Eigen::Index n, bool with_gram) : fastest_rate_(static_cast<std::size_t>(2 * n)) {
    for (Matrix* matrix : {&m, &phi, &psi, &f_, &product_}) matrix->setZero(2 * n, 2 * n);
    if (with_gram) gramian.emplace(n);
  }

  // Set `m` first. This overwrites it, and leaves the results in `phi`, `psi` and `gramian`.
  void run(Scalar gamma, double tau) {
    const double angle = fastest_rate_([&](std::size_t i, std::size_t j) {
      return std::abs(tau * std::real(m(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j))));
    });
    // In a chain of couplings, the entry that joins the two ends first appears in the power of M that is the length of
    // the chain, however slow the rates are. So a large matrix gets more doublings, each of which doubles that reach.
    const double links = m.rows() > kTerms / 2 ? static_cast<double>(m.rows()) : 0;
    const double norm = std::max(angle, std::abs(tau * std::real(gamma))) + links;
    const int doublings = norm > kRadius && std::isfinite(norm) ? std::ilogb(norm / kRadius) + 1 : 0;
    tau = std::ldexp(tau, -doublings);
    if (gramian) gramian->start(m, gamma, tau);
    Scalar scalar_phi = series(gamma, tau);
    Scalar decay = -gamma * scalar_phi;  // e^(−γτ) − 1
    for (int done = 0; done < doublings; ++done, tau *= 2) {
      if (gramian) gramian->redouble(f_, phi, psi, decay, scalar_phi);
      multiply(f_, psi);
      psi = (2.0 + decay) * psi + product_ + scalar_phi * phi;
      multiply(f_, phi);
      phi = 2 * phi + product_;
      multiply(f_, f_);
      f_ = 2 * f_ + product_;
      scalar_phi *= 2.0 + decay;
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

  // The exact E multiplies the form dx∧dp by c = e^(−γτ). Rounding spoils that more and more as the angle through which
  // an oscillation turns grows. This tests it on the columns of E for each pair (x_j, p_j), where it has no units.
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

  // Sums the series of Φ, Ψ and F by Horner's rule in X, and returns φ. At the start of each round, `inner` is the sum
  // over j that multiplies X^k in Ψ. After the last round it is Σ_j (−γτ)^j/(j + 1)! = φ/τ.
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

// The procedure that a step program calls for these matrices. Its arguments are τ, γ and the entries of M that are not
// zero, which `given` lists. Its results are the entries of Φ that `filled` lists, then the same entries of Ψ, and then
// all of G if that is wanted.
//
// With `varied`, it is the derivative of that procedure: the arguments are followed by their variations, and the
// results are the variations of Φ, Ψ and G. These come from the complex step, f(a + iεδ) = f(a) + iεf'(a)δ + O(ε²),
// which subtracts nothing and so is exact to round-off.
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

  // A sweep of a parameter needs an exponential for each member. For n = 1, matrices of a fixed size make that many
  // times faster.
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

// The entries that are not zero in some power of M, the power 0 included. They are those whose column can be reached
// from their row along entries of M, which a breadth-first search finds.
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
