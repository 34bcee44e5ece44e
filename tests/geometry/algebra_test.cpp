// The algebra, through the C interface. Every result is parsed back before it is used.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/random.hpp"

namespace contact::testing {
namespace {

std::string bracket_of(const Problem& at, const std::string& a, const std::string& b, const char* kind = "bracket") {
  return derived(at.n(), kind, a + "; " + b).front();
}

std::pair<bool, std::int64_t> class_of(const std::string& formula, std::int64_t n = 1) {
  std::int32_t strict = -1;
  std::int64_t degree = -2;
  ok(contact_formula_classify(n, formula.c_str(), &strict, &degree));
  return {strict == 1, degree};
}

TEST(Algebra, WritesShortFormulas) {
  using Texts = std::vector<std::string>;
  EXPECT_EQ(derived(1, "bracket", "-u^2/2; p^2"), Texts{"p^2*u"});
  EXPECT_EQ(derived(1, "poisson", "p; x"), Texts{"1"});
  EXPECT_EQ(derived(2, "poisson", "x1*p2 - x2*p1; p1^2 + p2^2"), Texts{"0"});
  EXPECT_EQ(derived(2, "euler", "p1^2*p2 + x1*p2 + u"), Texts{"-2*p1^2*p2 + u"});
  EXPECT_EQ(derived(1, "vector_field", "p^2/2 + x^4/4 + g*u"), (Texts{"p", "p^2/2 - x^4/4 - g*u", "-g*p - x^3"}));
}

TEST(Algebra, BracketsAreAntisymmetricAndObeyJacobi) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const Problem at = random.problem();
    const std::array f{random.smooth(), random.smooth(), random.polynomial_in_p()};
    SCOPED_TRACE(fmt::format("{}", fmt::join(f, "; ")));
    for (const char* kind : {"bracket", "poisson"}) {
      const auto of = [&](const std::string& a, const std::string& b) { return bracket_of(at, a, b, kind); };
      EXPECT_NEAR(value_of(of(f[0], f[1]), at), -value_of(of(f[1], f[0]), at), 1e-13);
      double cycle = 0;
      for (std::size_t i = 0; i < 3; ++i) cycle += value_of(of(f[i], of(f[(i + 1) % 3], f[(i + 2) % 3])), at);
      EXPECT_NEAR(cycle, 0, 1e-12) << kind;
    }
  }
}

// The tests' own equations give the vector fields, and differences give their commutator.
TEST(Algebra, TheFieldOfABracketIsTheCommutatorOfTheFields) {
  using Row = std::vector<long double>;
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Problem at = random.problem();
    const std::string a = random.smooth();
    const std::string b = random.smooth();
    const std::string both = fmt::format("bracket({}, {})", a, b);
    SCOPED_TRACE(both);
    const Row z(at.z0.begin(), at.z0.end());
    const auto field = [&](const std::string& h, const Row& y) {
      return equations_of({h, at.parameters, at.z0})(y, at.t0);
    };
    const auto slope = [&](const std::string& h, const std::string& along, std::size_t i) {
      const Row direction = field(along, z);
      Row above = z;
      Row below = z;
      for (std::size_t k = 0; k < z.size(); ++k) {
        above[k] += 1e-6L * direction[k];
        below[k] -= 1e-6L * direction[k];
      }
      return (field(h, above)[i] - field(h, below)[i]) / 2e-6L;
    };
    const std::vector<std::string> rates = derived(at.n(), "vector_field", both);
    ASSERT_EQ(rates.size(), z.size());
    for (std::size_t i = 0; i < z.size(); ++i) {
      EXPECT_NEAR(value_of(rates[i], at), static_cast<double>(slope(b, a, i) - slope(a, b, i)), 1e-9);
    }
    EXPECT_NEAR(value_of(derived(at.n(), "euler", a).front(), at), -static_cast<double>(field(a, z)[z.size() / 2]),
                1e-14);
  }
}

TEST(Algebra, BracketsRaiseAndLowerTheDegreeAsInThePaper) {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const Problem at = random.problem();
    const int i = random.between(1, static_cast<int>(at.n()));
    const int power = random.between(1, 3);
    const int others = random.between(1, 2);
    const int j = random.between(1, static_cast<int>(at.n()));
    const int k = power + others;
    const auto monomial = [&](int of_i) { return fmt::format("a*p{}^{}*p{}^{}", i, of_i, j, others); };
    SCOPED_TRACE(monomial(power));

    const std::string raised = bracket_of(at, fmt::format("u*p{}/(1-{})", i, k), monomial(power));
    EXPECT_NEAR(value_of(raised, at), value_of(monomial(power + 1), at), 1e-15);
    EXPECT_EQ(class_of(raised, at.n()), std::pair(true, std::int64_t{k + 1}));
    const std::string lowered = bracket_of(at, fmt::format("-x{}/{}", i, i == j ? k : power), monomial(power));
    EXPECT_NEAR(value_of(lowered, at), value_of(monomial(power - 1), at), 1e-15);
    EXPECT_EQ(class_of(lowered, at.n()), std::pair(true, std::int64_t{k - 1}));

    const std::string f = random.polynomial_in_p();
    const std::string g = random.polynomial_in_p();
    const std::int64_t degree = class_of(bracket_of(at, f, g), at.n()).second;
    EXPECT_GE(degree, 0);
    EXPECT_LE(degree, class_of(f, at.n()).second + class_of(g, at.n()).second);
  }
}

TEST(Algebra, FindsTheClassOfAHamiltonian) {
  using Class = std::pair<bool, std::int64_t>;
  EXPECT_EQ(class_of("0"), Class(true, 0));
  EXPECT_EQ(class_of("sin(x)*p + t"), Class(true, 1));
  EXPECT_EQ(class_of("sqrt(1+p^2) + x"), Class(true, -1));
  EXPECT_EQ(class_of("p*u - e*(1-x^2)*u + x"), Class(false, 1));
  EXPECT_EQ(class_of("exp(u)*(p1+p2)^2*p1", 2), Class(false, 3));
  EXPECT_EQ(class_of("sin(p*u)"), Class(false, -1));
  EXPECT_EQ(class_of("1/p"), Class(true, -1));
  EXPECT_EQ(class_of("(p+u)^2 - p^2"), Class(false, 1));
  EXPECT_EQ(class_of("(p+u)*(p-u) + u^2"), Class(true, 2));
  EXPECT_EQ(class_of("(x+u+p)^500"), Class(false, 500));
}

TEST(Algebra, PowersWithAnyExponentParseBack) {
  const Problem at{"", {{"m", 2.5}}, {1.5, 0.5, 0}};
  EXPECT_NEAR(value_of(bracket_of(at, "p", "bracket(p, x^m)"), at), 2.5 * 1.5 * std::sqrt(1.5), 1e-14);
  EXPECT_NEAR(value_of(bracket_of(at, "p", "bracket(x^p, x)"), at), 1 / 1.5, 1e-15);
  EXPECT_NEAR(value_of(derived(1, "euler", "sqrt(x^2)^3*(x^2)^(1/3)").front(), at), std::pow(1.5, 11.0 / 3), 1e-14);
}

TEST(Algebra, ABracketCanBeIntegrated) {
  const auto [problem, t1, end] = reference_case("double_well");
  const Problem bracketed{"p^2/2 + (x^2-1)^2 + sigma*Bracket(-u^2/2, p^2)", problem.parameters, problem.z0};
  EXPECT_LT(distance(integrate(bracketed, t1, 100), end), 1e-11);
}

TEST(Algebra, RefusesBadInput) {
  const auto status_of = [](const char* operation, const char* formulas, const char* options = "", std::int64_t n = 1) {
    std::int64_t needed = 0;
    return contact_formula_derive(n, operation, formulas, options, nullptr, 0, &needed);
  };
  EXPECT_TRUE(failed_with(status_of("lie", "x; p"), CONTACT_ERROR_OPTION, {"poisson, bracket"}));
  EXPECT_TRUE(failed_with(status_of("bracket", "x"), CONTACT_ERROR_FORMULA, {"two formulas"}));
  EXPECT_TRUE(failed_with(status_of("euler", "x; p"), CONTACT_ERROR_FORMULA, {"one formula"}));
  EXPECT_TRUE(failed_with(status_of("bracket", "x; 2p"), CONTACT_ERROR_FORMULA, {"column 4"}));
  EXPECT_TRUE(failed_with(status_of("euler", "x", "degree=3"), CONTACT_ERROR_OPTION, {"takes none"}));
  EXPECT_TRUE(failed_with(status_of("surrogate", "x"), CONTACT_ERROR_OPTION, {"surrogate=chebyshev"}));
  EXPECT_TRUE(failed_with(status_of("poisson", "1e200*p; 1e200*x"), CONTACT_ERROR_NOT_FINITE, {"overflows"}));
  EXPECT_TRUE(failed_with(status_of("euler", "x", "", 0), CONTACT_ERROR_ARGUMENT, {"n is 0"}));
  EXPECT_TRUE(failed_with(status_of(nullptr, "x"), CONTACT_ERROR_ARGUMENT, {"operation"}));
  EXPECT_TRUE(failed_with(contact_formula_classify(1, "x", nullptr, nullptr), CONTACT_ERROR_ARGUMENT, {"strict"}));

  std::array<char, 4> text{};
  std::int64_t needed = 0;
  EXPECT_EQ(contact_formula_derive(1, "euler", "x + u", nullptr, text.data(), 4, &needed), CONTACT_ERROR_SHORT_BUFFER);
  EXPECT_EQ(needed, 6);
  EXPECT_STREQ(text.data(), "x +");
}

TEST(Algebra, RefusesBracketsThatGrowWithoutBound) {
  std::string formula = "sqrt(1+p^2*exp(u))";
  for (int depth = 0; depth < 40; ++depth) formula = fmt::format("bracket({}, sin(x+p))", formula);
  EXPECT_TRUE(throws([&] { plan_of({formula}); }, CONTACT_ERROR_LIMIT, {"column", "operations"}));
}

}  // namespace
}  // namespace contact::testing
