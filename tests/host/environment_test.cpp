// The settings of a host: its floating-point environment, its locale, and a ban on executable memory.
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cfenv>
#include <clocale>
#include <locale>

#include "host/guest.hpp"
#include "support/process.hpp"

namespace {

std::atomic<bool> denies_execution{false};

}  // namespace

// As under SELinux, or systemd's MemoryDenyWriteExecute.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" [[gnu::visibility("default")]] int mprotect(void* address, std::size_t length, int protection) noexcept {
  if (!denies_execution || (protection & PROT_EXEC) == 0) {
    return static_cast<int>(syscall(SYS_mprotect, address, length, protection));
  }
  errno = EACCES;
  return -1;
}

namespace contact::testing {
namespace {

// As after gfortran's -ffpe-trap, with another rounding too.
TEST(Host, KeepsItsFloatingPointEnvironmentWhichChangesNoResult) {
  const Outcome expected = integrate(kGuest, 1, 8);
  const Outcome expected_member = integrate_member(kGuest, 1, 8);
  constexpr int kTraps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::fenv_t usual{};
  std::fegetenv(&usual);
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(kTraps);
  const int traps = fegetexcept();

  const Outcome outcome = integrate(kGuest, 1, 8);
  const Outcome member = integrate_member(kGuest, 1, 8);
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

// Sums that stay loops, and the search for the cause of a failure, read the weights of a scheme as long double. On
// x86-64 that uses the x87 unit, which has modes and flags of its own.
TEST(Host, KeepsItsFloatingPointEnvironmentWhereLongDoubleIsUsed) {
  const Problem chain{"sum(i=1:n, p[i]^2 + cos(x[i]))", {}, State(41, 1)};
  const std::string options = "sums=loop scheme=yoshida6 backend=interpreter";
  const Outcome expected = integrate(chain, 1, 8, options);
  const Outcome expected_member = integrate_member(chain, 1, 8, options);
  std::fenv_t usual{};
  std::fegetenv(&usual);
  for (const auto& [rounding, trapped] : {std::pair{FE_TONEAREST, 0}, {FE_DOWNWARD, 0}, {FE_UPWARD, FE_ALL_EXCEPT}}) {
    const auto integrator = make_integrator(chain, options);
    const auto ensemble = make_ensemble(integrator, {chain.z0});
    const auto doomed = make_integrator({"p^2 + log(x)", {}, {-1, 0, 0}}, "scheme=yoshida6 backend=interpreter");
    const auto use_long_double = [](void* /*user*/, double /*t*/, double /*fraction*/) -> contact_status {
      const volatile long double one = 1;
      return one + one == 2 ? CONTACT_OK : CONTACT_ERROR_CALLBACK;
    };
    ok(contact_integrator_set_progress(integrator.get(), use_long_double, nullptr, "every=1"));
    std::fesetround(rounding);
    std::feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(trapped);
    const int traps = fegetexcept();

    const std::array statuses{contact_integrator_step(integrator.get(), 0.125, 8),
                              contact_ensemble_step(ensemble.get(), 0.125, 8),
                              contact_integrator_step(doomed.get(), 1, 1)};
    const std::array after{std::fetestexcept(FE_ALL_EXCEPT), std::fegetround(), fegetexcept()};
    std::fesetenv(&usual);

    EXPECT_EQ(after, (std::array{0, rounding, traps}));
    EXPECT_EQ(statuses, (std::array<contact_status, 3>{CONTACT_OK, CONTACT_OK, CONTACT_ERROR_NOT_FINITE}));
    EXPECT_EQ(outcome_of(integrator, 41), expected);
    EXPECT_EQ(outcomes_of(ensemble, 1, 41).front(), expected_member);
  }
}

#if defined(__x86_64__) || defined(__aarch64__)
// u = 1e-300·exp(−t) would be subnormal at t = 20, and steps with such numbers are very slow.
TEST(Host, KeepsItsSubnormalNumbersWhileStepsFlushThem) {
  const Problem decay{"u", {}, {0, 1e-300, 0}};
  EXPECT_EQ(integrate(decay, 20, 20).z[1], 0);
  EXPECT_EQ(integrate_member(decay, 20, 20).z[1], 0);
  const volatile double tiny = 1e-308;
  EXPECT_GT(tiny / 10, 0);
}
#endif

struct Visits {
  std::atomic<int> all{0};
  std::atomic<int> in_other_modes{0};
  int rounding = FE_TONEAREST;
};

contact_status visit(void* user, double /*t*/, double /*fraction*/) {
  Visits& visits = *static_cast<Visits*>(user);
  const volatile double tiny = 1e-308;
  const volatile double one = 1;
  const bool rounds_upward = one + tiny > 1;
  const bool is_as_set = std::fegetround() == visits.rounding && rounds_upward == (visits.rounding == FE_UPWARD);
  ++visits.all;
  if (!is_as_set || tiny / 10 == 0) ++visits.in_other_modes;
  return CONTACT_OK;
}

contact_status visited_spring(void* user, double t, const double* x, std::int64_t /*length*/, double* value,
                              double* gradient) {
  *value = *x * *x / 2;
  *gradient = *x;
  return visit(user, t, 0);
}

// The second rounding meets the threads that were started under the first.
TEST(Host, HasItsCallbacksRunInItsOwnFloatingPointModes) {
  Visits visits;
  const auto hamiltonian = make_hamiltonian({"p^2/2 + u/5"});
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", visited_spring, &visits, "thread_safe=yes"));
  contact_integrator* made = nullptr;
  ok(contact_integrator_create(hamiltonian.get(), "order=2", &made));
  const IntegratorHandle integrator(made, contact_integrator_free);
  const State z{1, 0.5, 0.25};
  ok(contact_integrator_set_state(made, 0, z.data(), 3));
  const auto ensemble = make_ensemble(integrator, std::vector(200, z));
  ok(contact_integrator_set_progress(made, visit, &visits, "every=1"));
  for (const int rounding : {FE_TONEAREST, FE_UPWARD}) {
    visits.rounding = rounding;
    std::fesetround(rounding);
    const std::array statuses{contact_hamiltonian_check_callbacks(hamiltonian.get(), 0, 0.1, z.data(), 3),
                              contact_integrator_step(made, 0.1, 4), contact_ensemble_step(ensemble.get(), 0.1, 4)};
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(statuses, (std::array<contact_status, 3>{}));
  }
  EXPECT_GT(visits.all, 1600);
  EXPECT_EQ(visits.in_other_modes, 0);
}

// The build makes this locale, and LOCPATH leads to it.
TEST(Host, MayUseADecimalComma) {
  const ScratchFile file;
  const auto run = [&file] {
    const auto saved = make_integrator(kGuest, "", {"p^2/2.5 + 1.5d-1*x^4 + s*u", ".5*p*u | lift=dop853 rtol=1.5e-9"});
    ok(contact_integrator_save(saved.get(), file.path()));
    const auto integrator = loaded(file.path());
    ok(contact_integrator_step(integrator.get(), 0.125, 8));
    return std::tuple(outcome_of(integrator), description(integrator), derived(1, "euler", "1234.5*x"));
  };
  const auto expected = run();
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale usual = std::locale::global(std::locale(std::locale::classic(), new Comma));
  ASSERT_NE(std::setlocale(LC_ALL, "de_DE.UTF-8"), nullptr);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(run(), expected);
  EXPECT_STREQ(std::setlocale(LC_NUMERIC, nullptr), "de_DE.UTF-8");
  std::locale::global(usual);
}

class WithoutExecutableMemory : public ::testing::Test {
 protected:
  void SetUp() override {
    if (backends().size() == 1) GTEST_SKIP() << "built without LLVM";
  }

  void TearDown() override { denies_execution = false; }

  static bool says_why(const std::string& text) {
    return text.find("backend: interpreter (not compiled: LLVM failed: Permission denied") != std::string::npos;
  }
};

TEST_F(WithoutExecutableMemory, TheInterpreterTakesOverAndSaysWhy) {
  denies_execution = true;
  ::testing::internal::CaptureStderr();
  const auto integrator = make_integrator(kGuest);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_PRED1(says_why, description(integrator));
  EXPECT_PRED1(says_why, description(make_ensemble(integrator, {kGuest.z0})));
  EXPECT_EQ(restarted(integrator, kGuest, 1, 8), integrate(kGuest, 1, 8, "backend=interpreter"));
  EXPECT_EQ(guest_ensemble(), guest_ensemble("", "backend=interpreter"));
  const Problem chain{"sum(i=1:n, p[i]^2 + cos(x[i]))", {}, State(41, 1)};
  EXPECT_PRED1(says_why, description(make_integrator(chain, "sums=loop")));
  EXPECT_EQ(integrate(chain, 1, 2, "sums=loop"), integrate(chain, 1, 2, "sums=loop backend=interpreter"));

  contact_integrator* refused = nullptr;
  EXPECT_TRUE(failed_with(contact_integrator_create(make_hamiltonian({"x"}).get(), "backend=jit", &refused),
                          CONTACT_ERROR_BACKEND, {"Permission denied", "backend=interpreter"}));
}

TEST_F(WithoutExecutableMemory, SoItDoesIfTheBanComesLater) {
  const auto integrator = make_integrator(kGuest);
  denies_execution = true;
  const auto ensemble = make_ensemble(integrator, {kGuest.z0});
  EXPECT_PRED1(says_why, description(ensemble));
  ok(contact_ensemble_step(ensemble.get(), 0.125, 8));
  EXPECT_LT(distance(outcomes_of(ensemble, 1).front(), restarted(integrator, kGuest, 1, 8)), 1e-14);
}

}  // namespace
}  // namespace contact::testing
