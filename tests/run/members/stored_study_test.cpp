// A stored ensemble with events, a log of zeros and Jacobians, which every later version must open whole.
#include <gtest/gtest.h>

#include <cmath>

#include "run/members/studies.hpp"

namespace contact::testing {
namespace {

// Two harmonic oscillators left x = 1 and x = 3 from rest, and were saved at t = 3. The first event is x, and logs p.
// The second is x + 1.5, which has stopped the second member at t = 2π/3.
TEST(AStoredStudy, StillOpens) {
  const auto ensemble = loaded_ensemble(CONTACT_TEST_DATA "/study-2.checkpoint");
  EXPECT_EQ(statuses_of(ensemble), (std::vector<contact_status>{CONTACT_OK, CONTACT_STOPPED}));
  EXPECT_LT(distance(Outcome{times_of(ensemble)}, Outcome{{3, 2 * M_PI / 3}}), 1e-9);

  const MemberZeros stored = zeros_of(ensemble);
  ASSERT_EQ(stored.members, (std::vector<std::int64_t>{0, 1, 1}));
  EXPECT_EQ(stored.events, (std::vector<std::int64_t>{0, 0, 1}));
  EXPECT_NEAR(stored.states[3], -3, 1e-9);

  ok(contact_ensemble_advance(ensemble.get(), 5, 0.1));
  EXPECT_NEAR(zeros_of(ensemble).times.at(0), 3 * M_PI / 2, 1e-9);
  State jacobians(18);
  ok(contact_ensemble_get_jacobians(ensemble.get(), jacobians.data(), length_of(jacobians)));
  EXPECT_NEAR(jacobians[0], std::cos(5.0), 1e-9);
  EXPECT_NEAR(jacobians[2], -std::sin(5.0), 1e-9);
}

}  // namespace
}  // namespace contact::testing
