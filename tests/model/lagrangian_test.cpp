// Lagrangians, against their equations of motion as textbooks give them.
#include <gtest/gtest.h>

#include <Eigen/LU>
#include <cmath>

#include "model/model_run.hpp"

namespace contact::testing {
namespace {

// A chain of N unit rods with unit masses at their ends, in Cartesian velocities.
constexpr const char* kLinks = R"(positions a[1:N]; g = 9.81; gamma = 0.2
vx(k) = sum(j=1:k, cos(a[j])*a'[j])
vy(k) = sum(j=1:k, sin(a[j])*a'[j])
L = sum(k=1:N, (vx(k)^2 + vy(k)^2)/2 + g*sum(j=1:k, cos(a[j]))) - gamma*u)";

// Rod i carries the masses from i on: Σ_j c_ij [cos(a_i − a_j)(a_j'' + γa_j') + sin(a_i − a_j) a_j'²] = −c_ii g sin
// a_i.
State rates_of_links(double /*t*/, const State& y) {
  const auto n = static_cast<Eigen::Index>(y.size() / 2);
  const Eigen::Map<const Eigen::VectorXd> a(y.data(), n);
  const Eigen::Map<const Eigen::VectorXd> v(y.data() + n, n);
  Eigen::MatrixXd mass(n, n);
  Eigen::VectorXd force(n);
  for (Eigen::Index i = 0; i < n; ++i) {
    force(i) = -static_cast<double>(n - i) * 9.81 * std::sin(a(i));
    for (Eigen::Index j = 0; j < n; ++j) {
      const auto carried = static_cast<double>(n - std::max(i, j));
      mass(i, j) = carried * std::cos(a(i) - a(j));
      force(i) -= carried * std::sin(a(i) - a(j)) * v(j) * v(j);
    }
  }
  const Eigen::VectorXd acceleration = mass.partialPivLu().solve(force) - 0.2 * v;
  State rates(v.begin(), v.end());
  rates.insert(rates.end(), acceleration.begin(), acceleration.end());
  return rates;
}

TEST(Lagrangian, AFullMassMatrixOfTwelveRows) {
  for (const int n : {2, 3, 12}) {
    const ModelRun run(kLinks, "tolerance=1e-12", fmt::format("size.N={}", n));
    State y;
    for (int i = 0; i < 2 * n; ++i) y.push_back(std::sin(1.0 + i) / 2);
    const std::string names = all_of_array("a[{}]", 1, n) + ";" + all_of_array("a'[{}]", 1, n);
    EXPECT_LT(distance(run.start(names, y).values(names), y), 1e-13);
    EXPECT_LT(distance(run.advance(0.3).values(names), runge_kutta(rates_of_links, y, 0.3, 2000)), 1e-9) << n;
    EXPECT_LT(run.equations().size(), 60'000);
  }
}

TEST(Lagrangian, TheHThatIsShownIsAModelOfTheSameMotion) {
  const ModelRun run(kLinks, "order=2", "size.N=5");
  const std::string equations = run.equations();
  const ModelRun shown("positions a[1:5]; g = 9.81; gamma = 0.2\n" + equations.substr(0, equations.find("\n\n")));
  const std::string names = "a[1];a[3];a[4];p_a[1];p_a[2];p_a[5];u";
  const State values{0.3, -1, 2, 0.5, 0.7, -0.2, 1};
  EXPECT_LT(distance(shown.start(names, values).values("H; a'[2]"), run.start(names, values).values("H; a'[2]")),
            1e-13);
  EXPECT_EQ(ModelRun("L = m*x'^2/2 - k*x^2/2 - gamma*u").equations(),
            "H = p^2/(2*m) + k*x^2/2 + gamma*u\n\nx' = p/m\nu' = p^2/(2*m) - k*x^2/2 - gamma*u\n"
            "p' = -gamma*p - k*x\nlog_conformal' = -gamma\n");
}

TEST(Lagrangian, TheMassMayDependOnUAndT) {
  // Herglotz: (M x')' = L_x + M x' L_u, with M = exp(t/4)(1 + u²) and u' = L.
  const auto rates = [](double t, const State& y) {
    const double x = y[0];
    const double v = y[1];
    const double u = y[2];
    const double mass = std::exp(t / 4) * (1 + u * u);
    const double by_u = std::exp(t / 4) * 2 * u;
    const double lagrangian = mass * v * v / 2 - x * x / 2 - u / 10;
    return State{v, (-x + mass * v * (by_u * v * v / 2 - 0.1) - (mass / 4 + by_u * lagrangian) * v) / mass, lagrangian};
  };
  const ModelRun run("L = exp(t/4)*(1 + u^2)*x'^2/2 - x^2/2 - u/10", "tolerance=1e-13");
  EXPECT_LT(distance(run.start("x;x';u", {1, 0.5, 0.3}).advance(2).values("x;x';u"),
                     runge_kutta(rates, {1, 0.5, 0.3}, 2, 2000)),
            1e-10);
  EXPECT_NEAR(run.value("L"), run.value("u'"), 1e-14);
}

TEST(Lagrangian, AnElectronInAMagneticFieldStartsAtRest) {
  const double m = 9.1093837e-31;
  const double q = -1.602176634e-19;
  const ModelRun run(
      "positions x, y; m = 9.1093837e-31; q = -1.602176634e-19; B = 0.01; E = 300\n"
      "L = m*(x'^2 + y'^2)/2 + q*B*(x*y' - y*x')/2 + q*E*x",
      "tolerance=1e-13");
  const double omega = q * 0.01 / m;
  const double radius = 300 / 0.01 / omega;
  const double t = 5e-9;
  const State end = run.start("x", {1e-5}).advance(t).values("x;y");
  EXPECT_NEAR(end[0], 1e-5 + radius * (1 - std::cos(omega * t)), 1e-15);
  EXPECT_NEAR(end[1], -radius * (omega * t - std::sin(omega * t)), 1e-15);
  EXPECT_EQ(run.start("x;p_x", {1e-5, 0}).value("p_y"), 0);
}

TEST(Lagrangian, TheMassMatrixMayBeIndefinite) {
  // Bateman's pair: x is damped, and y is its mirror image.
  const ModelRun run("positions x, y; L = x'*y' + (x*y' - y*x')/10 - x*y", "tolerance=1e-13");
  const auto rates = [](double, const State& y) { return State{y[2], y[3], -y[0] - y[2] / 5, -y[1] + y[3] / 5}; };
  EXPECT_LT(distance(run.start("x;y;x'", {1, 2, 3}).advance(3).values("x;y;x';y'"),
                     runge_kutta(rates, {1, 2, 3, 0}, 3, 3000)),
            1e-10);

  // In Eddington and Finkelstein's coordinates nothing happens at the horizon, where the first entry changes its sign.
  // A fall from rest at infinity has r^(3/2) = r0^(3/2) − 3t/√2.
  const ModelRun fall("positions v, r; L = -(1 - 2/r)*v'^2/2 + v'*r'", "tolerance=1e-13");
  EXPECT_NEAR(fall.start("r;r';v'", {8, -0.5, 2.0 / 3}).advance(10).value("r^1.5"),
              std::pow(8, 1.5) - 30 / std::sqrt(2), 1e-9);
  EXPECT_EQ(fall.start("r;p_v;p_r", {2, 1, 3}).value("H"), 3);
}

TEST(Lagrangian, APendulumInCartesianVelocitiesHasExactFlows) {
  const ModelRun run("positions a; L = m*((l*cos(a)*a')^2 + (l*sin(a)*a')^2)/2 + m*g*l*cos(a)", "order=4");
  EXPECT_TRUE(run.describes("the terms fall into families with exact flows")) << description(run.handle);
}

TEST(Lagrangian, ADiagonalMassMatrixStaysALoop) {
  const char* text =
      "positions x[1:N], y[1:N], s; m[i] = 1 + i/N\n"
      "T = sum(i=1:N, m[i]*(x'[i]^2 + y[i]'^2))/2 + s'^2/2\n"
      "L = T*(1 + u/50) + sum(j=1:N, x'[j]/4) - sum(i=1:N-1, (x[i+1] - y[i])^4) - s^2 - u/10";
  const auto end_of = [text](const char* options) {
    const ModelRun run(text, options, "size.N=12");
    return run.start("x[3];y'[7];s'", {1, 0.5, 2}).advance(0.5, 0.01).values("x[3];y[2];x'[8];s;u;H");
  };
  EXPECT_LT(distance(end_of("sums=loop backend=interpreter"), end_of("sums=unroll backend=interpreter")), 1e-10);

  const ModelRun large("n = 300000; L = sum(i=1:n, m*x'[i]^2/2 - x[i]^2/2); m = 4", "order=8");
  EXPECT_TRUE(large.describes("the sums stay loops"));
  EXPECT_NEAR(large.start("x[n]", {1}).advance(0.2, 0.1).value("x[n]"), std::cos(0.1), 1e-13);
}

TEST(Lagrangian, ABandedMassMatrixIsWrittenOut) {
  // The linear finite elements of a string. Its modes have ω² = 6(1 − cos k)/(2 + cos k).
  const ModelRun run(
      "positions x[1:N]; N = 63\n"
      "L = sum(i=1:N, x'[i]^2/3 - x[i]^2) + sum(i=1:N-1, x'[i]*x'[i+1]/6 + x[i]*x[i+1])",
      "backend=interpreter");
  const double k = M_PI * 5 / 64;
  State mode;
  for (int i = 1; i <= 63; ++i) mode.push_back(std::sin(k * i));
  const double omega = std::sqrt(6 * (1 - std::cos(k)) / (2 + std::cos(k)));
  EXPECT_NEAR(run.start(all_of_array("x'[{}]", 1, 63), mode).advance(2, 0.05).value("x[7]"),
              mode[6] * std::sin(2 * omega) / omega, 1e-11);
}

TEST(Lagrangian, AnyOtherIsRefusedWithTheCause) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"L = -m*sqrt(1 - x'^2) - x^2", {"line 1, column 8", "quadratic", "\"sqrt(1 - x'^2)\""}},
           {"T = x'^2/2 + x'^4\nL = T - x", {"line 1, column 14", "\"x'^4\""}},
           {"n = 5000; L = sum(i=1:n, cosh(x'[i]))", {"quadratic", "cosh(x'[i])"}},
           {"L = p^2/2", {"L cannot use \"p\""}},
           {"L = x'^2 + u'", {"L cannot use \"u'\""}},
           {"L = x''^2", {"acceleration"}},
           {"L = x'^2 + k'", {"\"k\" is not a variable"}},
           {"L = xdot^2/2 - x^2/2", {"singular", "does not depend on the velocity of x", "x'"}},
           {"positions a, b; L = a'^2 + a*b'", {"singular", "do not determine b'"}},
           {"positions a, b; L = m*(a' + b')^2", {"singular"}},
           {"positions a, b; L = (0.1*sin(a)*a' + 0.3*l*cos(b)*b')^2/0.7", {"singular"}},
           {"positions a, b, c; L = m*(a' - b')^2 + k*(b' - c')^2 + (c' - a')^2", {"singular"}},
           {"n = 5000; L = sum(i=2:n, x'[i]^2)", {"singular", "velocity of x1"}},
       }) {
    EXPECT_TRUE(is_refused(text, words)) << text;
  }
  // At x of about 1, this matrix is singular within rounding. In nanometres it is not.
  const ModelRun tiny("positions x, y; L = 1e-26*(x'^2 + y'^2 + (1e9*(x*x' + y*y'))^2)");
  EXPECT_NEAR(tiny.start("x;y;x'", {1e-9, 1e-9, 100}).value("p_y"), 2e-24, 1e-38);
  EXPECT_EQ(size_of(ModelRun("L = x1'^2 + x2'^2 + x3'^2").handle, "n"), 3);
}

TEST(Lagrangian, AMassThatVanishesIsNamed) {
  const ModelRun polar("positions r, a; m = 1; L = m*(r'^2 + r^2*a'^2)/2 - r^2");
  EXPECT_TRUE(failed_with(polar.try_start("r'", {1}), CONTACT_ERROR_SINGULAR, {"mass matrix", "singular"}));
  polar.start("r", {1});
  ok(polar.try_set("m", 0));
  EXPECT_TRUE(
      failed_with(contact_integrator_step(polar.handle.get(), 0.1, 1), CONTACT_ERROR_NOT_FINITE, {"mass matrix"}));
  EXPECT_TRUE(failed_with(polar.try_start("r", {1}), CONTACT_ERROR_SINGULAR, {"mass matrix"}));
}

}  // namespace
}  // namespace contact::testing
