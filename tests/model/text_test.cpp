// The statements of a model: names, constants, definitions and functions, and what is refused.
#include <gtest/gtest.h>

#include <cmath>

#include "model/model_run.hpp"
#include "support/process.hpp"

namespace contact::testing {
namespace {

constexpr const char* kTwoSprings = R"(# Two masses, with friction
positions a, b      # a comment may hold ; and = and (
k = 2; gamma = 0.1
d = a - b
V(y, stiffness) = stiffness*y^2/2

H = p_a^2/2 + p_b^2/2 +
    V(a, k)
    # between the lines of one statement

    + V(d,
        3) + gamma*u
)";

TEST(ModelText, RunsAsTheSameFormulaWrittenOut) {
  const ModelRun run(kTwoSprings, "");
  EXPECT_EQ(run.names("variables"), "a;b;u;p_a;p_b");
  EXPECT_EQ(run.names("parameters"), "k;gamma");
  run.start("a;p_b", {1, 0.5}).advance(2, 0.02);
  const Outcome expected = solution({"p1^2/2 + p2^2/2 + x1^2 + 1.5*(x1-x2)^2 + 0.1*u", {}, {1, 0, 0, 0, 0.5}}, 2);
  EXPECT_LT(distance(outcome_of(run.handle, 5), expected), 1e-12);
  const State z = expected.z;
  EXPECT_LT(
      distance(run.values("d; V(b, k); a'; p_b'"), {z[0] - z[1], z[1] * z[1], z[3], 3 * (z[0] - z[1]) - 0.1 * z[4]}),
      1e-12);
  EXPECT_TRUE(run.describes("p_a^2"));
}

TEST(ModelText, EveryWayOfSavingGivesTheSameBits) {
  const auto end_of = [](const std::string& text) {
    return ModelRun(text).start("a", {1}).advance(1, 0.1).values("a;b");
  };
  for (const char* line_end : {"\r\n", "\r", " \t\n\n"}) {
    std::string text = "\xEF\xBB\xBF";
    for (const char c : std::string(kTwoSprings)) text += c == '\n' ? line_end : std::string(1, c);
    EXPECT_EQ(end_of(text), end_of(kTwoSprings));
  }
  EXPECT_EQ(end_of("H(a, b) = p_a^2/2 + p_b^2/2 + V(a, k) + V(d, 3) + \\\n gamma*u;; V(y, s) = s*y^2/2; d := a - b\n"
                   "Positions: a\nposition b; k = 2; gamma = 1/10;"),
            end_of(kTwoSprings));
}

TEST(ModelText, AConstantIsTheDefaultOfAParameter) {
  const ModelRun run(
      "w = 2*pi; spare = -1; k = w^2; m = [1, 2*3,]; q[i] = 5; q[2] = 7\n"
      "H = p^2/(2*m[2]) + k*x^2/2 + (q[1] + q[2])*x + gamma*u");
  run.start("x", {1});
  EXPECT_TRUE(failed_with(contact_integrator_step(run.handle.get(), 0.1, 1), CONTACT_ERROR_PARAMETER, {"\"gamma\""}));
  ok(run.try_set("gamma", 0));
  EXPECT_EQ(run.values("w; spare; m[1]; m[2]; q[1]; q[2]"), (State{2 * M_PI, -1, 1, 6, 5, 7}));
  ok(run.try_set("w", 3));
  ok(run.try_set("q[1]", 1));
  EXPECT_EQ(run.values("k; H"), (State{9, 4.5 + 8}));
  EXPECT_TRUE(failed_with(run.try_set("k", 1), CONTACT_ERROR_PARAMETER, {"Line 1", "defines k by other names"}));
}

TEST(ModelText, WithPositionsTheNamesXPAndNAreFree) {
  const ModelRun run("positions r; n = 3; x = 2; H = p_r^2/2 + x*r^(n+1)/(n+1) + p*r");
  EXPECT_EQ(run.names("used"), "");
  run.start("r", {2});
  EXPECT_TRUE(failed_with(contact_integrator_step(run.handle.get(), 0.1, 1), CONTACT_ERROR_PARAMETER,
                          {"\"p\"", "momentum of r, write p_r"}));
  ok(run.try_set("p", 1));
  ok(run.try_set("n", 1));
  EXPECT_EQ(run.value("H"), 6);
}

TEST(ModelText, WithoutPositionsTheNamesAreThoseOfAFormula) {
  EXPECT_EQ(ModelRun("k = 2; H = p1^2 + k*x3^2").names("variables"), "x1;x2;x3;u;p1;p2;p3");
  EXPECT_EQ(ModelRun("B = 1; n = 2*B; H = sum(i=1:n, p[i]^2)").names("variables"), "x1;x2;u;p1;p2");
  EXPECT_EQ(ModelRun("n = 2; H = sum(i=1:n, p[i]^2)", "order=2", "n=1").names("variables"), "x;u;p");
  EXPECT_EQ(ModelRun("f = cos(t); g = t; T = sum(i=1:n, p[i]^2); H = T + f*x1").names("used"), "t;n");
  EXPECT_EQ(ModelRun("f(t) = t^2; g = t; H = p^2 + f(x)").names("used"), "");
  EXPECT_TRUE(is_refused("n = 3; H = p^2/2 + x^(n+1)/(n+1)", {"column 12", "positions x"}));
  EXPECT_TRUE(failed_with(ModelRun("p^2/2 + x^(n+1)").try_set("n", 3), CONTACT_ERROR_PARAMETER, {"positions x"}));
}

TEST(ModelText, ArraysKeepTheOrderOfTheirLine) {
  const char* text =
      "positions y[0:N-1], a, x[1:N]; N = 2; m[i] = 1 + i/N\n"
      "H = p_a^2 + sum(i=1:N, p_x[i]^2/m[i] + p_y[i-1]^2 + x[i]*y[i-1])";
  const ModelRun run(text);
  EXPECT_EQ(run.names("variables"), "y[0];y[1];a;x[1];x[2];u;p_y[0];p_y[1];p_a;p_x[1];p_x[2]");
  run.start("x[2]; y[N-1]; p_x[1]", {3, 5, 3});
  EXPECT_EQ(outcome_of(run.handle, 11).z, (State{0, 5, 0, 0, 3, 0, 0, 0, 0, 3, 0}));
  EXPECT_DOUBLE_EQ(run.value("H"), 6 + 15);
  ok(run.try_set("N", 2));
  EXPECT_TRUE(failed_with(run.try_set("N", 3), CONTACT_ERROR_PARAMETER, {"N = 2 is a size", "size.N"}));
  EXPECT_EQ(size_of(ModelRun(text, "order=2", "size.N=3 size.other=1").handle, "n"), 7);
  EXPECT_EQ(size_of(ModelRun("positions x[1:K]; H = p_x[K]^2", "order=2", "size.K=4").handle, "n"), 4);
}

TEST(ModelText, AnArgumentMayBeAnIndexOrHideAVariable) {
  const ModelRun run(
      "positions x[1:3]; last = 3; k = 2; gap(i, j) = x[j] - x[i]; V(x) = k*x^2; sign(u) = 5*u\n"
      "total(k) = sum(i=1:k, x[i]); H = V(gap(1, last)) + sum(i=1:2, total(i)) + sign(1) + p_x[1]^2");
  EXPECT_EQ(run.names("parameters"), "k");
  EXPECT_EQ(run.start("x[1];x[2];x[3]", {1, 10, 4}).value("H"), 18 + 12 + 5);
}

TEST(ModelText, APieceThatIsAddedUsesTheNamesOfTheModel) {
  const HamiltonianHandle hamiltonian = model_of(kTwoSprings);
  ok(contact_hamiltonian_add_formula(hamiltonian.get(), "k*d*p_b", nullptr));
  const ModelRun run(make_integrator(hamiltonian, {"", {}, {3, 1, 0, 0, 1}}));
  EXPECT_EQ(run.values("H; b'"), (State{0.5 + 9 + 6 + 4, 1 + 4}));
}

TEST(ModelText, AnErrorGivesTheLineAndTheColumn) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"H = p^2/2 + 2x", {"model, line 1, column 13", "2*x"}},
           {"g = 1\r\nH = p^2 + sinn(x)", {"line 2, column 11", "sin"}},
           {"g = 1\rV = (x + 1\rH = p^2 + V", {"line 2, column 5", "never closed"}},
           {"g = 1", {"no statement \"H = ...\""}},
           {"L = 2\nH = p^2/L", {"line 2, column 1", "either H or L", "another name"}},
           {"g = 1\nH = p^2\n g = 2", {"line 3, column 2", "g is defined on line 1"}},
           {"H = p^2/2\n x^2/2", {"line 2, column 2", "not a statement", "begin with an operator"}},
           {"g = 1 +\nH = p^2", {"line 2, column 3", "no operator"}},
           {"g = 1 k = 2; H = p^2", {"column 5", "no operator"}},
           {"g =; H = p^2", {"empty"}},
           {"x = 1; H = p^2", {"x is a variable", "start"}},
           {"positions a; a = 1; H = p_a^2", {"a is a variable"}},
           {"positions a; p_a = 1; H = a", {"\"p_a\" is taken", "momentum"}},
           {"positions a, a; H = a", {"column 14", "twice"}},
           {"positions a b; H = a", {"commas"}},
           {"positions t; H = t", {"\"t\" is taken"}},
           {"positions a[1:N]; H = a[1]", {"column 15", "\"N\" is not an index", "N = 10"}},
           {"positions a[1:0]; H = 1", {"empty"}},
           {"positions a[0:2]; H = a[3]", {"column 23", "from 0 to 2"}},
           {"positions a[1:20], b[1:20]; H = sum(i=1:20, a[i+1])", {"a[i+1]", "from 1 to 20"}},
           {"positions a[1:2]; H = a", {"is an array"}},
           {"positions a; H = a[1]", {"takes no index"}},
           {"V(y) = y^2; H = V(x, p)", {"V takes one argument"}},
           {"V(y) = y^2; H = V", {"is a function"}},
           {"V(y, y) = y; H = p", {"\"y\" is taken"}},
           {"sin(y) = y; H = p", {"\"sin\" is taken"}},
           {"x' = p; H = p", {"cannot be defined", "follows from H or L"}},
           {"N = 2; m[N] = 1; H = p", {"one element or all"}},
           {"m = 1; m[2] = 1; H = p", {"both alone and as an array"}},
           {"d = x[i+1] - x[i]; H = sum(i=1:2, d^2)", {"column 6", "d(i) = "}},
           {"g = 1/0; H = p", {"divides by zero"}},
           {"H = x'^2", {"H cannot use the rate", "L = "}},
       }) {
    EXPECT_TRUE(is_refused(text, words)) << text;
  }
}

TEST(ModelText, RecursionIsRefusedEvenIfItIsNotUsed) {
  EXPECT_TRUE(is_refused("a = a + 1; H = p", {"column 1", "a is defined by itself"}));
  EXPECT_TRUE(is_refused("positions a; L = L^2*a'^2/2 + cos(a)", {"L is defined by itself", "a length"}));
  EXPECT_TRUE(is_refused("f(y) = g(y)\ng(y) = 1 + c\nc = f(2)\nH = p", {"f(y) is defined by itself, through g, c"}));
  EXPECT_TRUE(is_refused("m[i] = 2*m[i-1]; H = m[3]*p", {"recursive"}));
  EXPECT_TRUE(is_refused("E = 2*H; H = p + E", {"recursive"}));
  EXPECT_EQ(ModelRun("m[1] = 3; m[2] = 2*m[1]; H = m[2]*p").start("p", {1}).value("H"), 6);
}

// The statement for each k from 1, with {0} for k, {1} for k − 1 and {2} for k − 2.
std::string chain_of(const char* statement, int length) {
  std::string text;
  for (int k = 1; k <= length; ++k) text += fmt::format(fmt::runtime(statement), k, k - 1, std::max(k - 2, 0)) + "\n";
  return text;
}

TEST(ModelText, DefinitionsAreShared) {
  // Written out, each of these would have more than 1e12 terms.
  const ModelRun chebyshev(
      "T0 = 1; T1 = x; " + chain_of("T{0} = 2*x*T{1} - T{2}", 60).substr(17) + "H = p^2/2 + T60/3600", "order=4");
  const auto by_angle = [](double, const State& y) {
    return State{y[1], -std::sin(60 * std::acos(y[0])) / (60 * std::sqrt(1 - y[0] * y[0]))};
  };
  EXPECT_LT(
      distance(chebyshev.start("x", {0.3}).advance(1, 0.01).values("x;p"), runge_kutta(by_angle, {0.3, 0}, 1, 1000)),
      1e-9);
  for (const char* statement : {"d{0} = sin(d{1})*cos(d{1}) + d{1}/2", "d{0} = d{1}*(1 - d{1})*2.5",
                                "d{0} = (1 + cos({0}*x))*d{1}/4 + (1 + cos({0}*p))*d{1}/4"}) {
    const ModelRun run("d0 = x*p + u\n" + chain_of(statement, 45) + "H = p^2/2 + x^2/2 + d45/10", "order=6");
    const double start = run.start("x;p", {0.5, 0.4}).value("H");
    EXPECT_NEAR(run.advance(0.05, 0.001).value("H*exp(-log_conformal)"), start, 1e-9) << statement;
    EXPECT_LT(run.equations().size(), 20'000);
  }
}

TEST(ModelText, AMeanFieldIsComputedOnce) {
  // Each position swings about the mean, which stays where it is. Term by term, there would be 1e10 terms.
  const ModelRun run("n = 100000; M = sum(j=1:n, x[j])/n; H = sum(i=1:n, p[i]^2 + (x[i] - M)^2)/2", "order=8");
  EXPECT_TRUE(run.describes("the sums stay loops"));
  EXPECT_LT(distance(run.start("x7", {1e5}).advance(0.2, 0.1).values("x7; x8; M"),
                     {1 + (1e5 - 1) * std::cos(0.2), 1 - std::cos(0.2), 1}),
            1e-12);
}

TEST(ModelText, WhatWouldExplodeIsRefused) {
  EXPECT_TRUE(is_refused("f0(y) = y\n" + chain_of("f{0}(y) = sum(i=1:10, sin(f{1}(y + i)))", 30) + "H = f30(x)",
                         {"one call of a function"}, CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(is_refused("f0(y) = sin(y)\n" + chain_of("f{0}(y) = f{1}(f{1}(y))", 60) + "H = f60(x)", {"deep"},
                         CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(is_refused("f0(y) = sin(y)\n" + chain_of("f{0}(y) = f{1}(y + {0})*f{1}(cos(y))", 60) + "H = f60(x)",
                         {"one call of a function", "200000"}, CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(is_refused("d0 = x\n" + chain_of("d{0} = sin(d{1})", 20'000) + "H = d20000", {"1000 operations deep"},
                         CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(is_refused("positions x[1:1e9]; H = 1", {"line 1, column 11", "limit"}, CONTACT_ERROR_LIMIT));
}

// The file holds three oscillators q[i] with the masses m = 4 and the stiffnesses k[i] = i². They started at rest, and
// a table gives them the force F(t) = t.
TEST(ModelText, AStoredCheckpointStillOpens) {
  const ModelRun run(loaded(CONTACT_TEST_DATA "/model-2.checkpoint"));
  EXPECT_EQ(run.value("t"), 3);
  run.advance(9);
  for (const int i : {1, 2, 3}) {
    const double omega = i / 2.0;
    EXPECT_NEAR(run.value(fmt::format("V(q[{0}], k[{0}])", i)),
                std::pow(9 - std::sin(9 * omega) / omega, 2) / (2 * i * i), 1e-10);
  }
}

TEST(ModelText, ACheckpointKeepsTheModel) {
  const ModelRun run(
      "positions q[1:N]; N = 2; g = 1; d(i) = q[i+1] - q[i]\n"
      "L = sum(i=1:N, q'[i]^2/2) - g*sum(i=1:N-1, d(i)^4) - u/10",
      "", "size.N=3");
  ok(run.try_set("g", 2));
  add_event(run.handle, "q'[2] - d(1)");
  run.start("q[1];q'[3]", {1, 0.5}).advance(1, 0.05);
  const ScratchFile file;
  ok(contact_integrator_save(run.handle.get(), file.path()));
  const ModelRun again(loaded(file.path()));
  EXPECT_EQ(again.names("variables"), run.names("variables"));
  EXPECT_EQ(again.advance(3, 0.05).values("g; d(2); q'[1]; L"), run.advance(3, 0.05).values("g; d(2); q'[1]; L"));
  const State zeros = zeros_of(run.handle).times;
  EXPECT_FALSE(zeros.empty());
  EXPECT_EQ(zeros_of(again.handle).times, zeros);
}

}  // namespace
}  // namespace contact::testing
