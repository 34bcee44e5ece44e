// Remainders in indices.
#include <gtest/gtest.h>

#include <cmath>

#include "model/model_run.hpp"

namespace contact::testing {
namespace {

TEST(Rings, ARemainderHasTheSignOfItsDivisor) {
  EXPECT_EQ(ModelRun("p").start("", {}).values("mod(7, 3); mod(-1, 5); mod1(5, 5); mod1(6, 5); 2*7 % 4*3; mod(5.5, 2)"),
            (State{1, 4, 5, 1, 6, 1.5}));
  EXPECT_TRUE(is_refused("p + mod(t, 2)", {"column 9", "indices and numbers"}));
  EXPECT_TRUE(is_refused("x[mod(3, 0)]", {"divides by zero"}));
  EXPECT_TRUE(is_refused("n = 5000; H = sum(i=1:n, x[mod(i+1, n)])", {"has the index 0"}));
}

TEST(Rings, NestedRemaindersAreShared) {
  std::string text = "n = 100; g0(i) = i; H = sum(i=1:n, p[i]^2 + i*x[g40(i) + 1])\n";
  int index = 0;
  for (int k = 1; k <= 40; ++k) text += fmt::format("g{0}(i) = mod(g{1}(i) + mod(g{1}(i), 7), n)\n", k, k - 1);
  double expected = 0;
  for (int i = 1; i <= 100; ++i) {
    index = i;
    for (int k = 1; k <= 40; ++k) index = (index + index % 7) % 100;
    expected += index == 0 ? i : 0;
  }
  EXPECT_GT(expected, 0);
  EXPECT_EQ(ModelRun(text).start("x1", {1}).value("H"), expected);
}

TEST(Rings, AThousandOscillatorsStayALoopAndCarryAWave) {
  for (const std::string& backend : backends()) {
    const ModelRun run("positions x[1:N]; N = 1000\nH = sum(i=1:N, p_x[i]^2/2 + (x[mod(i, N) + 1] - x[i])^2/2)",
                       backend);
    EXPECT_TRUE(run.describes("the sums stay loops"));
    const double k = 2 * M_PI * 70 / 1000;
    State wave;
    State expected;
    for (int i = 1; i <= 1000; ++i) {
      wave.push_back(std::cos(k * i + 1));
      expected.push_back(wave.back() * std::cos(2 * std::sin(k / 2) * 3));
    }
    const std::string names = all_of_array("x[{}]", 1, 1000);
    EXPECT_LT(distance(run.start(names, wave).advance(3, 0.05).values(names), expected), 1e-11);
  }
}

TEST(Rings, LoopsAgreeWithTheSumsWrittenOut) {
  for (const char* potential : {
           "sum(i=1:n, (x[i % n + 1] - x[i])^4 + x[mod(i-2, n) + 1]*x[i])",
           "sum(i=1:n, cos(x[mod1(3*i, n)] - x[mod1(5 - 2*i, n)]))",
           "sum(i=1:n, (1 + mod(i, 3))*x[i]^2 + k[mod(i, 2) + 1]*x[mod(mod(i, 7) + i, n) + 1]^3)",
           "sum(i=0:9, sum(j=0:9, cos(x[10*i+j+1] - x[10*i+mod(j+1,10)+1]) + x[10*i+j+1]*x[10*mod(i+1,10)+j+1]))",
           "sum(i=1:n, sum(j=1:12, sin(x[i] - 2*x[mod1(i+j, n)])/j))",
       }) {
    const auto end_of = [potential](const std::string& options) {
      const ModelRun run(fmt::format("n = 100; k = [0.1, 0.3]; H = sum(i=1:n, p[i]^2)/2 + {}", potential), options);
      State x;
      for (int i = 1; i <= 100; ++i) x.push_back(std::sin(i * i) / 2);
      return outcome_of(run.start(all_of_array("x{}", 1, 100), x).advance(0.2, 0.1).handle, 201);
    };
    const Outcome expected = end_of("scheme=strang sums=unroll backend=interpreter");
    for (const std::string& backend : backends()) {
      EXPECT_LT(distance(end_of("scheme=strang sums=loop " + backend), expected), 1e-13) << potential << backend;
    }
  }
}

}  // namespace
}  // namespace contact::testing
