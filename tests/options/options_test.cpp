#include "options/options.hpp"

#include <gtest/gtest.h>

#include <set>

#include "error/error.hpp"

namespace contact {
namespace {

template <class Read>
contact_status status_of_reading(Read read) {
  try {
    read();
  } catch (const Error& error) {
    return error.status();
  }
  return CONTACT_OK;
}

TEST(OptionTable, HasOneRowForEachNameAndOwner) {
  std::set<std::pair<std::string_view, OptionsOf>> seen;
  for (const Option& option : option_table()) {
    EXPECT_FALSE(option.owners.empty()) << option.name;
    for (const OptionsOf owner : option.owners) EXPECT_TRUE(seen.emplace(option.name, owner).second) << option.name;
  }
}

TEST(OptionTable, HasDefaultsThatAreAllowedValues) {
  for (const Option& option : option_table()) {
    if (!option.by_default.is_value) continue;
    EXPECT_EQ(status_of_reading([&] { option.values.read(option.name, option.by_default.text); }), CONTACT_OK)
        << option.name;
  }
}

// Otherwise the option would be lost when a run is saved and loaded, with no way to give it again.
TEST(OptionTable, HasEachOptionOfAnIntegratorStoredInACheckpointOrTakenByLoading) {
  for (const Option& option : option_table()) {
    if (!option.applies_to(OptionsOf::integrator)) continue;
    const bool is_stored = option.plan == Option::Plan::shaped;
    EXPECT_NE(is_stored, option.applies_to(OptionsOf::loaded_integrator)) << option.name;
    EXPECT_NE(is_stored, option.applies_to(OptionsOf::loaded_ensemble)) << option.name;
  }
}

TEST(OptionString, GivesTypedValuesWithTheirDefaults) {
  const Options given("lift=dop853 rtol=1d-3 box.u=-1:2 surrogate=bernstein", OptionsOf::piece);
  EXPECT_EQ(given.get<double>("rtol"), 1e-3);
  EXPECT_EQ(given.get<double>("atol"), 1e-12);
  EXPECT_EQ(given.find<std::size_t>("degree"), std::nullopt);
  EXPECT_EQ(word_for(given.get<Basis>("surrogate")), "bernstein");
  EXPECT_EQ(given.keys_for("box.VARIABLE"), std::vector<std::string>{"box.u"});
  EXPECT_EQ(given.get<Interval>("box.u").high, 2);
}

TEST(OptionString, KeepsWhatShapesThePlanInTheOrderOfTheTable) {
  EXPECT_EQ(Options("tolerance=1d-9,backend=jit split=given order=4", OptionsOf::integrator).text_for_plan(),
            "order=4 split=given tolerance=1d-9 ");
}

TEST(OptionString, RefusesAReadingThatDisagreesWithTheTable) {
  const Options given("", OptionsOf::event);
  EXPECT_EQ(status_of_reading([&] { given.get<double>("stop"); }), CONTACT_ERROR_INTERNAL);
  EXPECT_EQ(status_of_reading([&] { given.has("stops"); }), CONTACT_ERROR_INTERNAL);
  EXPECT_EQ(status_of_reading([&] { given.has("order"); }), CONTACT_ERROR_INTERNAL);
}

}  // namespace
}  // namespace contact
