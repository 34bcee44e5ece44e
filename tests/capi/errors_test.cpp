// Bad input gets a status and a message that names the cause, and changes nothing.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();
const Problem kProblem{"p^2/2 + x^2/2 + gamma*u", {{"gamma", 0.3}}, {1, 0, 0}};

::testing::AssertionResult bad_argument(contact_status status, const std::vector<std::string>& words) {
  return failed_with(status, CONTACT_ERROR_ARGUMENT, words);
}

::testing::AssertionResult is_null(contact_status status, const std::string& name) {
  return bad_argument(status, {"\"" + name + "\" is NULL"});
}

// After each test, the handles must go on exactly as ones that were never troubled.
class Refusal : public ::testing::Test {
 protected:
  void SetUp() override { step_both(); }

  void TearDown() override {
    step_both();
    EXPECT_EQ(outcome_of(integrator_), integrate(kProblem, 1, 4));
    EXPECT_EQ(time_of(integrator_), 1);
    EXPECT_EQ(outcomes_of(ensemble_, 2), std::vector(2, integrate_member(kProblem, 1, 4)));
  }

  void step_both() {
    ok(contact_integrator_step(i_, 0.25, 2));
    ok(contact_ensemble_step(e_, 0.25, 2));
  }

  HamiltonianHandle hamiltonian_ = make_hamiltonian({kProblem.formula});
  IntegratorHandle integrator_ = make_integrator(kProblem);
  EnsembleHandle ensemble_ = make_ensemble(integrator_, {kProblem.z0, kProblem.z0});
  contact_hamiltonian* h_ = hamiltonian_.get();
  contact_integrator* i_ = integrator_.get();
  contact_ensemble* e_ = ensemble_.get();

  std::array<double, 6> z_{};
  std::array<std::int32_t, 2> codes_{};
  std::array<std::int64_t, 2> counts_{};
  std::array<char, 8> text_{};
  double t_ = 0;
};

TEST_F(Refusal, OfNullHandles) {
  contact_integrator* integrator = i_;
  contact_ensemble* ensemble = e_;
  EXPECT_TRUE(is_null(contact_hamiltonian_add_formula(nullptr, "x", nullptr), "hamiltonian"));
  EXPECT_TRUE(is_null(contact_integrator_create(nullptr, nullptr, &integrator), "hamiltonian"));
  EXPECT_TRUE(is_null(contact_ensemble_create(nullptr, 1, nullptr, &ensemble), "integrator"));
  EXPECT_EQ(integrator, nullptr);
  EXPECT_EQ(ensemble, nullptr);
  EXPECT_TRUE(is_null(contact_integrator_set_parameter(nullptr, "gamma", 1), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_set_state(nullptr, 0, z_.data(), 3), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_step(nullptr, 1, 1), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_get_state(nullptr, &t_, z_.data(), 3), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_get_conformal(nullptr, &t_, codes_.data()), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_get_poles(nullptr, counts_.data()), "integrator"));
  EXPECT_TRUE(is_null(contact_integrator_describe(nullptr, nullptr, 0, counts_.data()), "integrator"));
  EXPECT_TRUE(is_null(contact_ensemble_set_states(nullptr, 0, z_.data(), 6), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_set_parameter(nullptr, "gamma", z_.data(), 1), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_step(nullptr, 1, 1), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_get_states(nullptr, &t_, z_.data(), 6), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_get_status(nullptr, codes_.data(), 2), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_get_times(nullptr, z_.data(), 2), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_get_conformal(nullptr, z_.data(), codes_.data(), 2), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_get_poles(nullptr, counts_.data(), 2), "ensemble"));
  EXPECT_TRUE(is_null(contact_ensemble_describe(nullptr, nullptr, 0, counts_.data()), "ensemble"));
  contact_hamiltonian_free(nullptr);
  contact_integrator_free(nullptr);
  contact_ensemble_free(nullptr);
}

TEST_F(Refusal, OfOtherNullPointers) {
  EXPECT_TRUE(is_null(contact_hamiltonian_create(1, nullptr), "out"));
  EXPECT_TRUE(is_null(contact_hamiltonian_add_formula(h_, nullptr, nullptr), "formula"));
  EXPECT_TRUE(is_null(contact_integrator_create(h_, nullptr, nullptr), "out"));
  EXPECT_TRUE(is_null(contact_integrator_set_parameter(i_, nullptr, 1), "name"));
  EXPECT_TRUE(is_null(contact_integrator_set_state(i_, 0, nullptr, 3), "z"));
  EXPECT_TRUE(is_null(contact_integrator_get_state(i_, nullptr, z_.data(), 3), "t"));
  EXPECT_TRUE(is_null(contact_integrator_get_state(i_, &t_, nullptr, 3), "z"));
  EXPECT_TRUE(is_null(contact_integrator_get_conformal(i_, nullptr, codes_.data()), "log_factor"));
  EXPECT_TRUE(is_null(contact_integrator_get_conformal(i_, &t_, nullptr), "sign"));
  EXPECT_TRUE(is_null(contact_integrator_get_poles(i_, nullptr), "poles"));
  EXPECT_TRUE(is_null(contact_integrator_describe(i_, nullptr, 8, counts_.data()), "text"));
  EXPECT_TRUE(is_null(contact_integrator_describe(i_, text_.data(), 8, nullptr), "needed"));
  EXPECT_TRUE(is_null(contact_ensemble_create(i_, 1, nullptr, nullptr), "out"));
  EXPECT_TRUE(is_null(contact_ensemble_set_states(e_, 0, nullptr, 6), "z"));
  EXPECT_TRUE(is_null(contact_ensemble_set_parameter(e_, nullptr, z_.data(), 1), "name"));
  EXPECT_TRUE(is_null(contact_ensemble_set_parameter(e_, "gamma", nullptr, 1), "values"));
  EXPECT_TRUE(is_null(contact_ensemble_get_states(e_, nullptr, z_.data(), 6), "t"));
  EXPECT_TRUE(is_null(contact_ensemble_get_states(e_, &t_, nullptr, 6), "z"));
  EXPECT_TRUE(is_null(contact_ensemble_get_status(e_, nullptr, 2), "status"));
  EXPECT_TRUE(is_null(contact_ensemble_get_times(e_, nullptr, 2), "t"));
  EXPECT_TRUE(is_null(contact_ensemble_get_conformal(e_, nullptr, codes_.data(), 2), "log_factor"));
  EXPECT_TRUE(is_null(contact_ensemble_get_conformal(e_, z_.data(), nullptr, 2), "sign"));
  EXPECT_TRUE(is_null(contact_ensemble_get_poles(e_, nullptr, 2), "poles"));
}

TEST_F(Refusal, OfWrongLengths) {
  for (const std::int64_t length : {-3, 0, 4}) {
    const std::string given = "length is " + std::to_string(length);
    EXPECT_TRUE(bad_argument(contact_integrator_set_state(i_, 0, z_.data(), length), {given, "2n + 1 = 3"}));
    EXPECT_TRUE(bad_argument(contact_integrator_get_state(i_, &t_, z_.data(), length), {given, "2n + 1 = 3"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_set_states(e_, 0, z_.data(), length), {given, "2 members is 6"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_get_states(e_, &t_, z_.data(), length), {given, "2 members is 6"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_set_parameter(e_, "gamma", z_.data(), length), {given, "or 2"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_get_status(e_, codes_.data(), length), {given, "2 members"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_get_times(e_, z_.data(), length), {given}));
    EXPECT_TRUE(bad_argument(contact_ensemble_get_conformal(e_, z_.data(), codes_.data(), length), {given}));
    EXPECT_TRUE(bad_argument(contact_ensemble_get_poles(e_, counts_.data(), length), {given}));
  }
}

TEST_F(Refusal, OfNumbersThatAreNotFinite) {
  for (const auto& [bad, word] : {std::pair{kNan, "nan"}, std::pair{-kInfinity, "-inf"}}) {
    EXPECT_TRUE(bad_argument(contact_integrator_set_state(i_, bad, z_.data(), 3), {"time", word}));
    EXPECT_TRUE(bad_argument(contact_ensemble_set_states(e_, bad, z_.data(), 6), {"time", word}));
    const State z{0, 0, 0, 0, bad, 0};
    EXPECT_TRUE(bad_argument(contact_integrator_set_state(i_, 0, &z[2], 3), {"p is", word}));
    EXPECT_TRUE(bad_argument(contact_ensemble_set_states(e_, 0, z.data(), 6), {"u of member 1", word}));
    EXPECT_TRUE(bad_argument(contact_integrator_set_parameter(i_, "gamma", bad), {"gamma", word}));
    EXPECT_TRUE(bad_argument(contact_ensemble_set_parameter(e_, "gamma", &z[3], 2), {"gamma", "member 1", word}));
  }
}

TEST_F(Refusal, OfStepsThatCannotBeTaken) {
  for (const double h : {0.0, kNan, kInfinity}) {
    EXPECT_TRUE(bad_argument(contact_integrator_step(i_, h, 1), {"step size"}));
    EXPECT_TRUE(bad_argument(contact_ensemble_step(e_, h, 1), {"step size"}));
  }
  EXPECT_TRUE(bad_argument(contact_integrator_step(i_, 0.1, -1), {"number of steps is -1"}));
  EXPECT_TRUE(bad_argument(contact_ensemble_step(e_, 0.1, -1), {"number of steps is -1"}));
  EXPECT_TRUE(bad_argument(contact_integrator_step(i_, 0.1, std::numeric_limits<std::int64_t>::max()), {"clock"}));
  EXPECT_TRUE(bad_argument(contact_ensemble_step(e_, 1e308, 5), {"clock"}));
}

TEST_F(Refusal, OfUnknownParameters) {
  EXPECT_TRUE(failed_with(contact_integrator_set_parameter(i_, "Gamma", 1), CONTACT_ERROR_PARAMETER,
                          {"\"Gamma\"", "it has gamma"}));
  EXPECT_TRUE(failed_with(contact_ensemble_set_parameter(e_, "x", z_.data(), 2), CONTACT_ERROR_PARAMETER, {"\"x\""}));
}

TEST_F(Refusal, OfSizes) {
  contact_hamiltonian* hamiltonian = h_;
  contact_ensemble* ensemble = e_;
  constexpr std::int64_t kHuge = std::int64_t{1} << 62U;
  EXPECT_TRUE(bad_argument(contact_hamiltonian_create(0, &hamiltonian), {"n is 0"}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_create(kHuge, &hamiltonian), CONTACT_ERROR_LIMIT, {"limit"}));
  EXPECT_TRUE(bad_argument(contact_ensemble_create(i_, 0, nullptr, &ensemble), {"count is 0"}));
  EXPECT_TRUE(failed_with(contact_ensemble_create(i_, kHuge, nullptr, &ensemble), CONTACT_ERROR_LIMIT, {"limit"}));
  EXPECT_EQ(hamiltonian, nullptr);
  EXPECT_EQ(ensemble, nullptr);
}

TEST_F(Refusal, OfOptions) {
  const std::map<std::string, std::vector<std::string>> refused{
      {"ordr=4", {"\"ordr\"", "order, scheme, split, sums, backend"}},
      {"order=3", {"\"3\"", "1, 2, 4, 6, 8, 10"}},
      {"scheme=rk4", {"\"rk4\"", "lie_trotter, strang", "bce_b17"}},
      {"split=Given", {"auto, given"}},
      {"backend=gpu", {"auto, jit, interpreter"}},
      {"order", {"order=VALUE"}},
      {"order=,split=auto", {"order=VALUE"}},
      {"order=2 order=2", {"twice"}},
      {"order=6 scheme=strang", {"strang", "order=6"}},
      {"threads=2", {"\"threads\"", "an integrator"}}};
  for (const auto& [options, words] : refused) {
    contact_integrator* integrator = i_;
    EXPECT_TRUE(failed_with(contact_integrator_create(h_, options.c_str(), &integrator), CONTACT_ERROR_OPTION, words));
    EXPECT_EQ(integrator, nullptr);
  }
  for (const char* options : {"threads=0", "threads=2.5", "threads=many", "order=2"}) {
    contact_ensemble* ensemble = nullptr;
    EXPECT_TRUE(failed_with(contact_ensemble_create(i_, 1, options, &ensemble), CONTACT_ERROR_OPTION, {"threads"}));
  }
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(h_, "x", "order=2"), CONTACT_ERROR_OPTION, {"a piece"}));
}

TEST(Options, AreSeparatedBySpacesOrCommas) {
  const std::string expected = description(make_integrator(kProblem, "order=4 backend=interpreter"));
  for (const char* options : {"order=4,backend=interpreter", " backend = interpreter,\torder=4, \n"}) {
    EXPECT_EQ(description(make_integrator(kProblem, options)), expected);
  }
}

TEST(Hamiltonian, IsUnchangedByAFormulaThatItRefuses) {
  const auto hamiltonian = make_hamiltonian({});
  contact_integrator* integrator = nullptr;
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), "k*x + 2x", ""), CONTACT_ERROR_FORMULA,
                          {"column 7"}));
  EXPECT_TRUE(bad_argument(contact_integrator_create(hamiltonian.get(), "", &integrator), {"empty"}));
}

TEST(Stepping, NeedsEveryParameter) {
  const auto integrator = make_integrator({"p^2/2 + k*q^2 + gamma*u", {{"k", 1}}, {1, 0, 0}});
  const std::vector<std::string> words{R"("q", "gamma")", "if you meant the position, write x"};
  EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_PARAMETER, words));
  EXPECT_TRUE(failed_with(contact_ensemble_step(make_ensemble(integrator, {{1, 0, 0}}).get(), 0.1, 1),
                          CONTACT_ERROR_PARAMETER, words));
  EXPECT_EQ(outcome_of(integrator), (Outcome{{1, 0, 0}}));
}

TEST(Stepping, AndReadingNeedAState) {
  contact_integrator* i = nullptr;
  contact_ensemble* e = nullptr;
  ok(contact_integrator_create(make_hamiltonian({"p^2"}).get(), nullptr, &i));
  ok(contact_ensemble_create(i, 1, nullptr, &e));
  std::array<double, 3> z{};
  double t = 0;
  std::int32_t code = 0;
  std::int64_t count = 0;
  for (const contact_status status :
       {contact_integrator_step(i, 1, 1), contact_integrator_get_state(i, &t, z.data(), 3),
        contact_integrator_get_conformal(i, &t, &code), contact_integrator_get_poles(i, &count),
        contact_ensemble_step(e, 1, 1), contact_ensemble_get_states(e, &t, z.data(), 3),
        contact_ensemble_get_status(e, &code, 1), contact_ensemble_get_times(e, &t, 1),
        contact_ensemble_get_conformal(e, &t, &code, 1)}) {
    EXPECT_TRUE(failed_with(status, CONTACT_ERROR_NO_STATE, {"set_state"}));
  }
  contact_integrator_free(i);
  contact_ensemble_free(e);
}

TEST(Describe, TerminatesAShortBufferOnAWholeCharacter) {
  const auto integrator = make_integrator({"γ*u", {}, {0, 0, 0}});
  const std::string whole = description(integrator);
  const std::size_t gamma = whole.find("γ");
  std::vector<char> text(whole.size() + 1, '?');
  std::int64_t needed = 0;
  EXPECT_TRUE(failed_with(
      contact_integrator_describe(integrator.get(), text.data(), static_cast<std::int64_t>(gamma) + 2, &needed),
      CONTACT_ERROR_SHORT_BUFFER, {std::to_string(text.size())}));
  EXPECT_EQ(text.data(), whole.substr(0, gamma));
  EXPECT_EQ(text[gamma + 2], '?');
  EXPECT_EQ(needed, static_cast<std::int64_t>(text.size()));
  EXPECT_EQ(contact_integrator_describe(integrator.get(), text.data(), needed - 1, &needed),
            CONTACT_ERROR_SHORT_BUFFER);
  EXPECT_TRUE(bad_argument(contact_integrator_describe(integrator.get(), text.data(), -1, &needed), {"capacity"}));
}

}  // namespace
}  // namespace contact::testing
