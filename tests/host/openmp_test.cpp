// The library in a host that uses OpenMP too, and that forks.
#include <gtest/gtest.h>
#include <omp.h>

#include <array>
#include <cfenv>
#include <limits>

#include "host/guest.hpp"
#include "support/process.hpp"

namespace contact::testing {
namespace {

TEST(OpenMp, TheHostMayCallFromItsOwnRegion) {
  const std::vector<Outcome> expected = guest_ensemble("threads=1");
  const int usual = omp_get_max_active_levels();
  for (const int levels : {1, 2}) {
    omp_set_max_active_levels(levels);
    std::vector<std::vector<Outcome>> results(3);
#pragma omp parallel for num_threads(3)
    for (auto& result : results) result = guest_ensemble("threads=2");
    EXPECT_EQ(results, std::vector(3, expected));
  }
  omp_set_max_active_levels(usual);
}

// Threads inherit the floating-point environment of the one that starts them, and the host's regions use the same pool.
TEST(OpenMp, ThreadsThatTheLibraryStartedAreAsTheHostsOwn) {
  std::fesetround(FE_UPWARD);
  guest_ensemble("threads=4");
  static volatile double least = std::numeric_limits<double>::min();
  std::array<double, 4> halves{};
  std::array<double, 4> sums{};
#pragma omp parallel for num_threads(4) schedule(static)
  for (std::size_t i = 0; i < 4; ++i) {
    halves[i] = least / 2;
    sums[i] = 1 + least;
  }
  std::fesetround(FE_TONEAREST);
  EXPECT_GT(halves.back(), 0);
  EXPECT_GT(sums.back(), 1);
}

TEST(Fork, AChildRunsEnsemblesAfterItsParentHas) {
  const std::vector<Outcome> expected = guest_ensemble("threads=2");
  const auto inherited = make_ensemble(make_integrator(kGuest), std::vector(200, kGuest.z0), 0, "threads=2");
  ok(contact_ensemble_step(inherited.get(), 0.01, 50));
  EXPECT_TRUE(passes_in_child([&] {
    for (int i = 0; i < 50; ++i) ok(contact_ensemble_step(inherited.get(), 0.01, 1));
    EXPECT_EQ(outcomes_of(inherited, 200).back(), expected.back());
    EXPECT_TRUE(passes_in_child([&] { EXPECT_EQ(guest_ensemble("threads=3"), expected); }));
  }));
  EXPECT_EQ(guest_ensemble("threads=2"), expected);
}

TEST(Fork, AChildRunsEnsemblesAfterARegionOfTheHosts) {
  int threads = 0;
#pragma omp parallel num_threads(2) reduction(+ : threads)
  ++threads;
  ASSERT_EQ(threads, 2);
  EXPECT_TRUE(passes_in_child([] { EXPECT_EQ(guest_ensemble("threads=2"), guest_ensemble("threads=1")); }));
}

}  // namespace
}  // namespace contact::testing
