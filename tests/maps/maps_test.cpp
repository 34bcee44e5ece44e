#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

using MapHandle = std::unique_ptr<contact_map, decltype(&contact_map_free)>;
using Parts = std::vector<std::pair<std::string, std::string>>;

MapHandle make_map(const Parts& parts, std::int64_t n = 1) {
  contact_map* made = nullptr;
  ok(contact_map_create(n, &made));
  MapHandle map(made, contact_map_free);
  for (const auto& [kind, formulas] : parts) ok(contact_map_add_formula(made, kind.c_str(), formulas.c_str(), nullptr));
  return map;
}

contact_status apply_to(const MapHandle& map, Outcome& point) {
  return contact_map_apply(map.get(), point.z.data(), static_cast<std::int64_t>(point.z.size()), &point.log_factor,
                           &point.sign);
}

Outcome image(const MapHandle& map, const State& z) {
  Outcome point{z};
  ok(apply_to(map, point));
  return point;
}

const State kPoint{0.6, 0.3, 0.5};
const State kPlanePoint{0.6, -0.4, 0.3, 0.5, 0.2};

const Parts kNonlinear{{"generating1", "sum(i=1:n, (X[i]-x[i])^2) - cos(x1*X2)/4 + X1^3/9"},
                       {"generating2", "x1*P1 + x2*P2 + sin(x1*P2)/3 + P1^2*x2/4"},
                       {"generating3", "-p1*X1 - p2*X2 + exp(p1*X2)/4 + X1^2"},
                       {"generating4", "p1*P1 + p2*P2 + (p1*P2)^2/3 + P1^3/9"},
                       {"legendre", "cos(p1*p2) + 2; 0.5; -1"},
                       {"gradient_step", "x1^2*sin(x2)"},
                       {"prolongation", "x1 + u*x2; x2 - sin(x1); -u*exp(x1) + x2^2/4"}};

TEST(Maps, OfEveryKindAreContactAndSoIsTheirProduct) {
  for (const auto& part : kNonlinear) {
    const MapHandle map = make_map({part}, 2);
    EXPECT_LT(contact_defect([&](const State& z) { return image(map, z); }, kPlanePoint), 1e-12) << part.first;
  }
  const MapHandle product = make_map({kNonlinear[6], kNonlinear[1], kNonlinear[4], kNonlinear[5]}, 2);
  EXPECT_LT(contact_defect([&](const State& z) { return image(product, z); }, kPlanePoint), 1e-12);
}

// The flow of (p² + x²)/2 turns the plane, and has a generating function of each type.
TEST(Maps, FromTheFourGeneratingFunctionsOfOneFlowAreThatFlow) {
  const Outcome exact = solution({"(p^2 + x^2)/2", {}, kPoint}, 0.7);
  const Parts parts{{"generating1", "-((x^2+X^2)*cos(a) - 2*x*X)/(2*sin(a))"},
                    {"generating2", "((x^2+P^2)*sin(a) + 2*x*P)/(2*cos(a))"},
                    {"generating3", "((p^2+X^2)*sin(a) - 2*p*X)/(2*cos(a))"},
                    {"generating4", "-((p^2+P^2)*cos(a) - 2*p*P)/(2*sin(a))"}};
  for (const auto& part : parts) {
    const MapHandle map = make_map({part});
    ok(contact_map_set_parameter(map.get(), "a", 0.7));
    EXPECT_LT(distance(image(map, kPoint), exact), 1e-15) << part.first;
  }
}

TEST(Maps, HaveTheValuesOfTheirDefinitions) {
  EXPECT_EQ(image(make_map({}), {2, 3, 5}), (Outcome{{2, 3, 5}}));
  EXPECT_EQ(image(make_map({{"legendre", "p^2 + 1; 7"}}), {2, 3, 5}), (Outcome{{12, 19, 8}}));
  EXPECT_EQ(image(make_map({{"legendre", "0"}}), {2, 3, 5}), (Outcome{{5, -7, -2}}));
  EXPECT_EQ(image(make_map({{"gradient_step", "x^3"}}), {2, 3, 5}), (Outcome{{2, -5, -7}}));
  // Swapping x and u turns a slope into its reciprocal.
  EXPECT_EQ(image(make_map({{"prolongation", "u; x"}}), {2, 3, 4}), (Outcome{{3, 2, 0.25}, std::log(0.25), -1}));
}

TEST(Maps, ComposeInOrderAsSnapshots) {
  const MapHandle first = make_map({{"prolongation", "x; k*u"}});
  MapHandle second = make_map({{"gradient_step", "k*x"}});
  ok(contact_map_set_parameter(first.get(), "k", -2));
  ok(contact_map_set_parameter(second.get(), "k", 1));
  ok(contact_map_add_map(first.get(), second.get()));
  second.reset();
  EXPECT_EQ(image(first, {1, 1, 1}), (Outcome{{1, -3, -3}, std::log(2), -1}));
  ok(contact_map_add_map(first.get(), first.get()));
  EXPECT_EQ(image(first, {1, 1, 1}), (Outcome{{1, 5, 5}, std::log(4), 1}));
  ok(contact_map_set_parameter(first.get(), "k", 1));
  EXPECT_EQ(image(first, {1, 1, 1}), (Outcome{{1, -1, -1}}));
}

TEST(Maps, ThatFailLeaveTheStateAsItWas) {
  const std::vector<std::pair<Parts::value_type, contact_status>> failures{
      {{"prolongation", "x + u; 2*x + 2*u"}, CONTACT_ERROR_SINGULAR},
      {{"prolongation", "x - 2*u; u"}, CONTACT_ERROR_NOT_FINITE},
      {{"prolongation", "x; 1"}, CONTACT_ERROR_SINGULAR},
      {{"generating2", "x^2 + P^2"}, CONTACT_ERROR_SINGULAR},
      {{"generating2", "x*(P^2 + P + 2)"}, CONTACT_ERROR_NO_CONVERGENCE},
      {{"gradient_step", "log(-x)"}, CONTACT_ERROR_NOT_FINITE}};
  for (const auto& [part, status] : failures) {
    Outcome point{kPoint};
    EXPECT_TRUE(
        failed_with(apply_to(make_map({{"gradient_step", "1"}, part}), point), status, {"part 2", part.second}));
    EXPECT_EQ(point.z, kPoint);
  }
}

TEST(Maps, RefuseBadInput) {
  const MapHandle map = make_map({{"gradient_step", "k*x"}});
  const auto add = [&](const char* kind, const char* formulas) {
    return contact_map_add_formula(map.get(), kind, formulas, "");
  };
  EXPECT_TRUE(failed_with(add("generating5", "x"), CONTACT_ERROR_OPTION, {"generating4, legendre"}));
  EXPECT_TRUE(failed_with(add("generating2", "x*p"), CONTACT_ERROR_FORMULA, {"only x and P", "uses p"}));
  EXPECT_TRUE(failed_with(add("generating1", "x*P"), CONTACT_ERROR_FORMULA, {"uses P"}));
  EXPECT_TRUE(failed_with(add("generating1", "x*X2"), CONTACT_ERROR_FORMULA, {"n = 1"}));
  EXPECT_TRUE(failed_with(add("gradient_step", "x*t"), CONTACT_ERROR_FORMULA, {"uses t"}));
  EXPECT_TRUE(failed_with(add("legendre", "p; x"), CONTACT_ERROR_FORMULA, {"shift"}));
  EXPECT_TRUE(failed_with(add("prolongation", "x"), CONTACT_ERROR_FORMULA, {"n + 1 = 2"}));
  EXPECT_TRUE(failed_with(add("prolongation", "x; 2u"), CONTACT_ERROR_FORMULA, {"column 4"}));
  EXPECT_TRUE(failed_with(add(nullptr, "x"), CONTACT_ERROR_ARGUMENT, {"\"kind\""}));
  EXPECT_TRUE(failed_with(contact_map_add_map(map.get(), make_map({}, 2).get()), CONTACT_ERROR_ARGUMENT, {"n = 2"}));
  EXPECT_TRUE(failed_with(contact_map_add_map(nullptr, map.get()), CONTACT_ERROR_ARGUMENT, {"\"map\""}));
  EXPECT_TRUE(failed_with(contact_map_set_parameter(map.get(), "X", 1), CONTACT_ERROR_PARAMETER, {"\"X\""}));
  Outcome point{kPoint};
  EXPECT_TRUE(failed_with(apply_to(map, point), CONTACT_ERROR_PARAMETER, {"\"k\""}));
  point.z.pop_back();
  EXPECT_TRUE(failed_with(apply_to(map, point), CONTACT_ERROR_ARGUMENT, {"length"}));
  ok(contact_map_set_parameter(map.get(), "k", 2));
  EXPECT_EQ(image(map, {1, 1, 1}), (Outcome{{1, -1, -1}}));
}

}  // namespace
}  // namespace contact::testing
