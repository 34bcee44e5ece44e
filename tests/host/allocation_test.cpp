// What the library allocates, and what it does when it cannot.
#include <gtest/gtest.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <new>
#include <stdexcept>

#include "host/guest.hpp"
#include "support/process.hpp"

namespace {

constexpr long kNever = std::numeric_limits<long>::max();
std::atomic<long> allocations{0};
std::atomic<long> first_refused{kNever};
std::atomic<bool> is_broken{false};
std::atomic<std::size_t> largest_allowed{std::numeric_limits<std::size_t>::max()};

[[maybe_unused]] void* counted(std::size_t size, std::size_t alignment) {
  if (is_broken.exchange(false)) throw std::logic_error("broken");
  void* memory = nullptr;
  if (allocations++ >= first_refused || size > largest_allowed || posix_memalign(&memory, alignment, size) != 0) {
    throw std::bad_alloc();
  }
  return memory;
}

}  // namespace

// These count what the library allocates too. The sanitizers have operators of their own, which check more.
#if !CONTACT_TEST_INSTRUMENTED
[[gnu::noinline]] void* operator new(std::size_t size) { return counted(size, alignof(std::max_align_t)); }
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  return counted(size, std::max(static_cast<std::size_t>(alignment), sizeof(void*)));
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
#endif

namespace contact::testing {
namespace {

class CountingAllocations : public ::testing::Test {
 protected:
  void SetUp() override {
    const long before = allocations;
    make_hamiltonian({"x"});
    if (allocations == before) GTEST_SKIP() << "operator new is not replaced in this build";
  }
};

TEST_F(CountingAllocations, FurtherStepsAllocateNothing) {
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(kGuest, backend);
    std::vector<State> states(200, kGuest.z0);
    states[5][2] = 1e200;
    const auto ensemble = make_ensemble(integrator, states);
    const State values(200, 0.05);
    ok(contact_ensemble_set_parameter(ensemble.get(), "s", values.data(), 200));
    ok(contact_integrator_step(integrator.get(), 0.01, 1));
    ASSERT_EQ(contact_ensemble_step(ensemble.get(), 0.01, 1), CONTACT_ERROR_MEMBERS_FAILED);

    const long before = allocations;
    const contact_status of_integrator = contact_integrator_step(integrator.get(), 0.01, 2000);
    const contact_status of_ensemble = contact_ensemble_step(ensemble.get(), 0.01, 2000);
    EXPECT_EQ(allocations, before) << backend;
    EXPECT_EQ(of_integrator, CONTACT_OK);
    EXPECT_EQ(of_ensemble, CONTACT_ERROR_MEMBERS_FAILED);
  }
}

TEST_F(CountingAllocations, NorDoFurtherStepsOfALift) {
  for (const char* formula : {"p^2 + 1e6*x^2 | lift=gauss", "p*u + sin(x) | lift=dop853"}) {
    const auto integrator = make_integrator({formula, {}, {1, 0, 0}});
    const auto ensemble = make_ensemble(integrator, std::vector(3, State{1, 0, 0}));
    const long before = allocations;
    const std::array statuses{contact_integrator_step(integrator.get(), 0.1, 5),
                              contact_ensemble_step(ensemble.get(), 0.1, 5)};
    EXPECT_EQ(allocations, before) << formula;
    EXPECT_EQ(statuses, (std::array<contact_status, 2>{}));
  }
}

TEST_F(CountingAllocations, NorDoesAMatrixExponentialForEachMember) {
  const auto ensemble = make_ensemble(make_integrator({"p^2 + k*x^2", {}, {1, 0, 0}}), std::vector(99, State{1, 0, 0}));
  ok(contact_ensemble_set_parameter(ensemble.get(), "k", State(99, 2).data(), 99));
  ok(contact_ensemble_step(ensemble.get(), 3, 1));
  const long before = allocations;
  const contact_status status = contact_ensemble_step(ensemble.get(), 3, 5);
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(status, CONTACT_OK);
}

TEST_F(CountingAllocations, AFailedAllocationIsAStatus) {
  const auto integrator = make_integrator(kGuest);
  contact_ensemble* ensemble = nullptr;
  const std::size_t usual = largest_allowed.exchange(1'000'000);
  const contact_status status = contact_ensemble_create(integrator.get(), 1'000'000, nullptr, &ensemble);
  largest_allowed = usual;
  EXPECT_TRUE(failed_with(status, CONTACT_ERROR_MEMORY, {"memory"}));
  EXPECT_EQ(ensemble, nullptr);
}

TEST_F(CountingAllocations, AnExceptionThatNothingExpectsIsAStatusToo) {
  contact_hamiltonian* hamiltonian = nullptr;
  is_broken = true;
  const contact_status status = contact_hamiltonian_create(1, &hamiltonian);
  EXPECT_TRUE(failed_with(status, CONTACT_ERROR_INTERNAL, {"broken"}));
}

// Lets the call have so many allocations, and no more.
template <class Call>
contact_status starved(long granted, Call call) {
  first_refused = allocations + granted;
  const contact_status status = call();
  first_refused = kNever;
  return status;
}

// Gives the call ever more allocations until it gets through, and returns its status then.
template <class Call>
contact_status at_last(Call call) {
  for (long granted = 0;; granted += 1 + granted / 40) {
    const contact_status status = starved(granted, call);
    EXPECT_TRUE(granted > 0 || status == CONTACT_ERROR_MEMORY);
    if (status != CONTACT_ERROR_MEMORY) return status;
    EXPECT_TRUE(failed_with(status, CONTACT_ERROR_MEMORY, {"memory"}));
  }
}

// LLVM does not survive a failed allocation, so these runs are interpreted.
class LackOfMemory : public CountingAllocations {
 protected:
  static constexpr const char* kOptions = "backend=interpreter order=2";
};

TEST_F(LackOfMemory, AtAnyPointLeavesWhatWasBuiltAsItWas) {
  const ScratchFile file;
  const auto run = [&](bool starve) {
    const auto call = [starve](auto body) { ok(starve ? at_last(body) : body()); };
    const auto h = make_hamiltonian({});
    call([&] { return contact_hamiltonian_add_formula(h.get(), "p^2/2 - cos(x) + g*u", ""); });
    call([&] { return contact_hamiltonian_add_formula(h.get(), "sin(x*p + u)/9", "lift=gauss"); });
    contact_integrator* i = nullptr;
    call([&] { return contact_integrator_create(h.get(), "backend=interpreter", &i); });
    const IntegratorHandle integrator(i, contact_integrator_free);
    ok(contact_integrator_set_parameter(i, "g", 0.1));
    ok(contact_integrator_set_state(i, 0, kGuest.z0.data(), 3));
    double h_chosen = 0;
    double error = 0;
    call([&] { return contact_integrator_choose_step(i, 1, 1e-4, "", &h_chosen, &error); });
    call([&] { return contact_integrator_add_event(i, "sin(40*t)", ""); });
    call([&] { return contact_integrator_track(i, "jacobian", "parameters=g"); });
    call([&] { return contact_integrator_advance(i, 2, 0.0625); });
    call([&] { return contact_integrator_save(i, file.path()); });
    call([&] { return contact_integrator_load(file.path(), nullptr, "backend=interpreter", &i); });
    const IntegratorHandle copy(i, contact_integrator_free);
    return std::tuple(outcome_of(copy), zeros_of(copy).times, jacobian_of(copy), description(copy));
  };
  EXPECT_EQ(run(true), run(false));
}

TEST_F(LackOfMemory, InTheAlgebraIsAStatus) {
  std::array<char, 400> text{};
  std::int64_t needed = 0;
  EXPECT_EQ(at_last([&] { return contact_formula_derive(1, "euler", "p^2", "", text.data(), 400, &needed); }),
            CONTACT_OK);
  EXPECT_STREQ(text.data(), "-p^2");
}

TEST_F(LackOfMemory, NeverHidesThatAMemberHasFailed) {
  const auto integrator = make_integrator({"p^2 + sqrt(x)", {}, {1, 0, 0}}, kOptions);
  for (long granted = 0;; granted += 1 + granted / 10) {
    const auto ensemble = make_ensemble(integrator, {{1, 0, 0}, {-1, 0, 0}});
    const contact_status first = starved(granted, [&] { return contact_ensemble_step(ensemble.get(), 0.1, 1); });
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), 0.1, 1), CONTACT_ERROR_MEMBERS_FAILED, {"failed"}));
    std::array<contact_status, 2> statuses{};
    ok(contact_ensemble_get_status(ensemble.get(), statuses.data(), 2));
    EXPECT_EQ(statuses[0], CONTACT_OK);
    EXPECT_TRUE(statuses[1] == CONTACT_ERROR_NOT_FINITE || statuses[1] == first);
    if (first != CONTACT_ERROR_MEMORY) break;
  }
}

TEST(Memory, MoreThanTheMachineHasIsRefusedAtOnce) {
  contact_ensemble* ensemble = nullptr;
  EXPECT_TRUE(failed_with(contact_ensemble_create(make_integrator(kGuest).get(), 170'000'000'000, nullptr, &ensemble),
                          CONTACT_ERROR_MEMORY, {"this machine has"}));
}

// Compiled code is not on the heap, so the pages that are mapped count too.
TEST(Memory, StaysFlatOverManyRoundsOfCreateAndFree) {
  if (is_instrumented()) GTEST_SKIP() << "a sanitizer holds freed memory back, and looks for leaks itself";
  const auto round = [](int k) {
    const auto integrator = make_integrator({"cos(x)/" + std::to_string(k + 1), {}, {1, 0, 0}}, "order=1");
    ok(contact_integrator_step(integrator.get(), 0.1, 1));
    if (k % 20 == 0) ok(contact_ensemble_step(make_ensemble(integrator, {{1, 0, 0}}).get(), 0.1, 1));
  };
  const auto usage = [] {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return std::pair(static_cast<double>(mallinfo2().uordblks), pages * static_cast<double>(getpagesize()));
  };
  for (int k = 0; k < 50; ++k) round(k);
  const auto [heap, mapped] = usage();
  for (int k = 0; k < 2000; ++k) round(k);
  EXPECT_LT(usage().first - heap, 2000 * 16);  // less than the smallest block for each round
  EXPECT_LT(usage().second - mapped, 1e6);
}

}  // namespace
}  // namespace contact::testing
