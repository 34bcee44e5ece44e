// The library among its host's threads.
#include <gtest/gtest.h>

#include <thread>

#include "host/guest.hpp"

namespace contact::testing {
namespace {

template <class Run>
void expect_eight_threads_to_match_one(Run run) {
  std::vector<decltype(run())> results(8);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (auto& result : results) threads.emplace_back([&] { result = run(); });
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(results, std::vector(8, run()));
}

// They are the first to use the library, and so LLVM, in this process.
TEST(Threads, CreateStepAndFreeTheirOwnHandlesAtOnce) {
  expect_eight_threads_to_match_one([] { return std::pair(integrate(kGuest, 1, 100), guest_ensemble()); });
}

TEST(Threads, ShareAHandleThroughConstPointers) {
  const auto hamiltonian = make_hamiltonian({kGuest.formula});
  const auto shared = make_integrator(hamiltonian, kGuest, "order=2");
  expect_eight_threads_to_match_one([&] {
    const auto ensemble = make_ensemble(shared, std::vector(100, kGuest.z0));
    ok(contact_ensemble_step(ensemble.get(), 0.01, 100));
    State values(3);
    ok(contact_integrator_evaluate(shared.get(), "H; s*x", values.data(), 2));
    ok(contact_integrator_get_defect(shared.get(), 0.5, &values[2]));
    return std::tuple(outcomes_of(ensemble, 100).back(), values, modified_hamiltonian(shared, "through=2"),
                      description(make_integrator(hamiltonian, kGuest)));
  });
}

TEST(Threads, EachHasItsOwnLastError) {
  EXPECT_EQ(contact_hamiltonian_create(1, nullptr), CONTACT_ERROR_ARGUMENT);
  const std::string ours = contact_last_error();
  std::thread([] {
    EXPECT_STREQ(contact_last_error(), "");
    EXPECT_EQ(contact_integrator_step(nullptr, 1, 1), CONTACT_ERROR_ARGUMENT);
  }).join();
  make_hamiltonian({"x"});
  EXPECT_EQ(contact_last_error(), ours);
}

}  // namespace
}  // namespace contact::testing
