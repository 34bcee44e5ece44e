// Starts that are given by name, with velocities too.
#include <gtest/gtest.h>

#include <cmath>

#include "model/model_run.hpp"

namespace contact::testing {
namespace {

TEST(Starts, TakeEverySpellingOfAVariable) {
  const ModelRun run("p1^2 + p2^2 + x1*x2");
  EXPECT_EQ(outcome_of(run.start(" x[2] ;p1;u", {1, 2, 3}, 4).handle, 5).z, (State{0, 1, 3, 2, 0}));
  EXPECT_EQ(run.value("t"), 4);
  EXPECT_EQ(run.start("x2′", {3}).values("x2; p1; p2"), (State{0, 0, 1.5}));
}

TEST(Starts, RefuseWhatIsWrongAndChangeNothing) {
  const ModelRun run("positions a, y[1:3]; d = 2*a; H = p_a^2/m + p_y[1]^2");
  run.start("a", {7});
  for (const auto& [names, words] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"x", {"\"x\" is not a variable", "a, y[1] to y[3], u, p_a, p_y[1] to p_y[3]"}},
           {"y1", {"write y[1]"}},
           {"y[4]", {"not a variable"}},
           {"d", {"not a variable"}},
           {"t", {"not a variable"}},
           {"u'", {"not a variable"}},
           {"a;a", {"a is given twice"}},
           {"a';p_a", {"both p_a and a'"}},
           {"a;u", {"length is 1", "2 names"}}}) {
    EXPECT_TRUE(failed_with(run.try_start(names, {1}), CONTACT_ERROR_ARGUMENT, words)) << names;
  }
  EXPECT_TRUE(failed_with(run.try_start("y[2]", {NAN}), CONTACT_ERROR_ARGUMENT, {"y[2] is nan"}));
  EXPECT_TRUE(failed_with(run.try_start("a'", {1}), CONTACT_ERROR_PARAMETER, {"\"m\""}));
  ok(run.try_set("m", 1));
  EXPECT_TRUE(failed_with(run.try_start("y'[2]", {1}), CONTACT_ERROR_ARGUMENT, {"no momentum", "y[2]' = 1"}));
  EXPECT_EQ(run.value("a"), 7);
}

TEST(Starts, FindTheMomentumOfARelativisticProton) {
  const ModelRun run("m = 1.6726e-27; c = 299792458; H = sqrt(m^2*c^4 + c^2*(p1^2 + p2^2))");
  const double c = 299792458;
  const State p = run.start("x1';x2'", {0.6 * c, 0.79 * c}).values("p1/(m*c); p2/(m*c)");
  const double lorentz = 1 / std::sqrt(1 - 0.6 * 0.6 - 0.79 * 0.79);
  EXPECT_LT(distance(p, {0.6 * lorentz, 0.79 * lorentz}), 1e-13);
  EXPECT_TRUE(failed_with(run.try_start("x1'", {1.01 * c}), CONTACT_ERROR_ARGUMENT, {"no momentum", "give p"}));
}

TEST(Starts, MayMixVelocitiesAndMomenta) {
  const ModelRun run("positions a, b; L = a'^2 + b'^2/2 + a'*b'*cos(a - b)");
  EXPECT_LT(distance(run.start("a;a'", {1, 2}).values("b'; p_a; p_b"), {0, 4, 2 * std::cos(1)}), 1e-15);
  EXPECT_LT(distance(run.start("a;a';p_b", {1, 2, 3}).values("a'; p_b; b'"), {2, 3, 3 - 2 * std::cos(1)}), 1e-15);
}

TEST(Starts, EachMemberUsesItsOwnParameters) {
  const ModelRun run("L = m*(1 + x^2)*x'^2/2");
  contact_ensemble* made = nullptr;
  ok(contact_ensemble_create(run.handle.get(), 2, nullptr, &made));
  const EnsembleHandle ensemble(made, contact_ensemble_free);
  ok(contact_ensemble_set_parameter(made, "m", State{2, 4}.data(), 2));
  ok(contact_ensemble_set_starts(made, 0, "x';x", State{1, 0, 3, 1}.data(), 4));
  const std::vector<Outcome> members = outcomes_of(ensemble, 2);
  EXPECT_EQ(members[0].z, (State{0, 0, 2}));
  EXPECT_EQ(members[1].z, (State{1, 0, 24}));
}

TEST(Starts, VelocitiesOfManyBodiesNeedNoPairSumWrittenOut) {
  const ModelRun run(
      "positions x[1:N]; N = 4000; T = sum(i=1:N, i*x'[i]^2/2)\n"
      "V = sum(i=1:N, sum(j=i+1:N, exp(-(x[i] - x[j])^2))); L = T - V");
  EXPECT_EQ(run.start("x'[8]", {3}).values("p_x[8]; x'[8]; x'[9]"), (State{24, 3, 0}));
}

}  // namespace
}  // namespace contact::testing
