// The library as a guest in someone else's program.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cfenv>
#include <cstdlib>
#include <limits>
#include <locale>
#include <new>
#include <thread>

#include "support/handles.hpp"

namespace {

std::atomic<long> allocations{0};
std::atomic<std::size_t> largest_allowed{std::numeric_limits<std::size_t>::max()};

[[maybe_unused]] void* counted(std::size_t size, std::size_t alignment) {
  ++allocations;
  void* memory = nullptr;
  if (size > largest_allowed || posix_memalign(&memory, alignment, size) != 0) throw std::bad_alloc();
  return memory;
}

}  // namespace

// These count what the library allocates too. AddressSanitizer has operators of its own, which check more.
#ifndef __SANITIZE_ADDRESS__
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

const Problem kForced{"(1+2*s*u)*p^2/2 - cos(x) - 0.1*x*cos(t) + 0.2*u", {{"s", 0.1}}, {0.5, 0, 1}};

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
    const auto integrator = make_integrator(kForced, backend);
    std::vector<State> states(200, kForced.z0);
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
  const auto integrator = make_integrator(kForced);
  contact_ensemble* ensemble = nullptr;
  const std::size_t usual = largest_allowed.exchange(1'000'000);
  const contact_status status = contact_ensemble_create(integrator.get(), 1'000'000, nullptr, &ensemble);
  largest_allowed = usual;
  EXPECT_TRUE(failed_with(status, CONTACT_ERROR_MEMORY, {"memory"}));
  EXPECT_EQ(ensemble, nullptr);
}

TEST(Host, ThreadsUseTheirOwnHandlesAtOnce) {
  const auto shared = make_integrator(kForced);
  const auto run = [&shared] {
    const auto ensemble = make_ensemble(shared, std::vector(100, kForced.z0));
    ok(contact_ensemble_step(ensemble.get(), 0.01, 100));
    return std::pair{integrate(kForced, 1, 100), outcomes_of(ensemble, 100).back()};
  };
  std::vector<std::pair<Outcome, Outcome>> results(8);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (auto& result : results) threads.emplace_back([&] { result = run(); });
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(results, std::vector(8, run()));
}

TEST(Host, EachThreadHasItsOwnLastError) {
  EXPECT_EQ(contact_hamiltonian_create(1, nullptr), CONTACT_ERROR_ARGUMENT);
  const std::string ours = contact_last_error();
  std::thread([] {
    EXPECT_STREQ(contact_last_error(), "");
    EXPECT_EQ(contact_integrator_step(nullptr, 1, 1), CONTACT_ERROR_ARGUMENT);
  }).join();
  make_hamiltonian({"x"});
  EXPECT_EQ(contact_last_error(), ours);
}

// As after gfortran's -ffpe-trap, with another rounding too.
TEST(Host, KeepsItsFloatingPointEnvironmentWhichChangesNoResult) {
  const Outcome expected = integrate(kForced, 1, 8);
  const Outcome expected_member = integrate_member(kForced, 1, 8);
  constexpr int kTraps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::fenv_t usual{};
  std::fegetenv(&usual);
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(kTraps);
  const int traps = fegetexcept();

  const Outcome outcome = integrate(kForced, 1, 8);
  const Outcome member = integrate_member(kForced, 1, 8);
  const auto doomed = make_integrator({"p^2 + log(x)", {}, {-1, 0, 0}});
  const contact_status of_step = contact_integrator_step(doomed.get(), 1, 1);
  const contact_status of_members =
      contact_ensemble_step(make_ensemble(doomed, std::vector(200, State{-1, 0, 0})).get(), 1, 1);
  const contact_status of_formula = contact_hamiltonian_add_formula(make_hamiltonian({}).get(), "log(0)", "");
  const std::array after{std::fetestexcept(FE_ALL_EXCEPT), std::fegetround(), fegetexcept()};
  std::fesetenv(&usual);

  EXPECT_EQ(after, (std::array{0, FE_UPWARD, traps}));
  EXPECT_EQ(outcome, expected);
  EXPECT_EQ(member, expected_member);
  EXPECT_EQ(of_step, CONTACT_ERROR_NOT_FINITE);
  EXPECT_EQ(of_members, CONTACT_ERROR_MEMBERS_FAILED);
  EXPECT_EQ(of_formula, CONTACT_ERROR_FORMULA);
}

TEST(Host, MayUseADecimalComma) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const Outcome expected = integrate(kForced, 1, 8);
  const std::string expected_text = description(make_integrator(kForced));
  const std::locale usual = std::locale::global(std::locale(std::locale::classic(), new Comma));
  EXPECT_EQ(integrate(kForced, 1, 8), expected);
  EXPECT_EQ(description(make_integrator(kForced)), expected_text);
  std::locale::global(usual);
}

TEST(Host, ReadsTheVersionOfTheInterface) { EXPECT_EQ(contact_abi_version(), 1); }

}  // namespace
}  // namespace contact::testing
