// A product of waves is a sum of terms c·e^(α + iβ), with α + iβ affine in u of slope λ. By parts,
//   ∫ u^k e^(α + iβ) du = e^(α + iβ) Σ_j (−1)^j k!/(k − j)! · u^(k−j)/λ^(j+1).
#include <algorithm>
#include <complex>

#include "integrals/antiderivative.hpp"
#include "symbolic/simplify.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxWaves = 256;

// A sum of terms c·e^(α + iβ). The key says how many times the argument of each factor occurs in the exponent, and the
// value is c.
using Waves = std::map<std::vector<double>, std::complex<double>>;

bool is_circular(Expr f) { return f.function() == Elementary::sin || f.function() == Elementary::cos; }

bool is_wave(Expr base, double exponent) {
  if (base.op() != Op::elementary || !is_affine(base[0])) return false;
  if (base.function() == Elementary::exp) return true;
  const bool hyperbolic = base.function() == Elementary::sinh || base.function() == Elementary::cosh;
  return (hyperbolic || is_circular(base)) && is_whole(exponent) && exponent > 0 && exponent < kMaxWaves;
}

// Multiplies the sum by sin, cos, sinh or cosh of the last factor's argument, using Euler's formulas.
Waves times_wave(const Waves& waves, Elementary function) {
  const bool odd = function == Elementary::sin || function == Elementary::sinh;
  const std::complex<double> half = function == Elementary::sin ? std::complex<double>(0, -0.5) : 0.5;
  Waves product;
  for (const auto& [multiples, c] : waves) {
    for (const double sign : {1, -1}) {
      std::vector<double> shifted = multiples;
      shifted.back() += sign;
      product[shifted] += c * half * (odd ? sign : 1);
    }
  }
  return product;
}

std::optional<Waves> as_waves(const Monomial& factors) {
  Waves waves{{{}, 1}};
  for (const auto& [base, exponent] : factors) {
    if (!is_wave(base, exponent)) return std::nullopt;
    const bool exponential = base.function() == Elementary::exp;
    Waves longer;
    for (const auto& [multiples, c] : waves) {
      std::vector<double> extended = multiples;
      extended.push_back(exponential ? exponent : 0);
      longer[extended] = c;
    }
    for (int k = 0; !exponential && k < static_cast<int>(exponent); ++k) longer = times_wave(longer, base.function());
    if (longer.size() > kMaxWaves) return std::nullopt;
    waves = std::move(longer);
  }
  return waves;
}

struct Complex {
  Expr re;
  Expr im;
};

Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }

Complex reciprocal(Complex a) {
  if (a.im.is(0)) return {1 / a.re, a.im};
  if (a.re.is(0)) return {a.re, -1 / a.im};
  const Expr norm = a.re * a.re + a.im * a.im;
  return {a.re / norm, -a.im / norm};
}

// The real part of c·∫ u^k e^(α + iβ) du.
Expr integral_of_wave(int k, std::complex<double> c, Expr alpha, Expr beta) {
  Graph& graph = alpha.graph();
  const Expr u = graph.symbol(role::action);
  const Complex rate{slope_of(alpha), slope_of(beta)};
  Complex term = Complex{graph.constant(c.real()), graph.constant(c.imag())} * Complex{cos(beta), sin(beta)};
  if (rate.re.is(0) && rate.im.is(0)) return exp(alpha) * term.re * pow(u, k + 1) / (k + 1);
  Vector terms;
  double falling = 1;
  for (int j = 0; j <= k; falling *= j - k, ++j) {
    term = term * reciprocal(rate);
    terms.push_back(falling * pow(u, k - j) * term.re);
  }
  return exp(alpha) * sum(graph, terms);
}

}  // namespace

std::optional<Expr> integral_of_waves(const Integrand& f) {
  const std::optional<Waves> waves = as_waves(f.others);
  if (!waves) return std::nullopt;
  Graph& graph = f.others.front().first.graph();
  Vector terms;
  for (const auto& [multiples, c] : *waves) {
    Expr alpha = graph.constant(0);
    Expr beta = alpha;
    // The first nonzero multiple in β. Of two conjugate terms, only the one in which it is positive is integrated, and
    // its real part is doubled.
    double leading = 0;
    for (std::size_t i = 0; i < multiples.size(); ++i) {
      const Expr base = f.others[i].first;
      Expr& part = is_circular(base) ? beta : alpha;
      part = part + multiples[i] * base[0];
      if (is_circular(base) && leading == 0) leading = multiples[i];
    }
    if (leading < 0) continue;
    terms.push_back(integral_of_wave(f.power, leading > 0 ? 2.0 * c : c, simplified(alpha), simplified(beta)));
  }
  return sum(graph, terms);
}

}  // namespace contact
