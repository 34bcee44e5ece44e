// Outsize formulas give a result or a clear error, in a child that has no more than 2 GB.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include "support/handles.hpp"
#include "support/process.hpp"

namespace contact::testing {
namespace {

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

std::string nested(const std::string& opening, int depth, const std::string& core) {
  return repeated(opening, depth) + core + repeated(")", depth);
}

// The pattern is given k from 1 to 10,000, and then three numbers that k fixes.
std::string many(const std::string& pattern, char between = '+') {
  std::string all;
  for (int k = 1; k <= 10'000; ++k) {
    all += fmt::format(fmt::runtime(pattern), k, k % 22, k / 22 % 22, k / 484) + between;
  }
  return all + "1";
}

struct Outsize {
  std::string name;
  std::function<std::string()> formula;
  contact_status status = CONTACT_OK;
  std::string cause = {};  // NOLINT(readability-redundant-member-init): it may be left out
  std::int64_t n = 1;
};

const std::vector<Outsize> kOutsize{
    {"parentheses", [] { return nested("(", 100'000, "x"); }, CONTACT_ERROR_LIMIT, "nested more than 200"},
    {"powers", [] { return repeated("x^", 100'000) + "x"; }, CONTACT_ERROR_LIMIT, "nested more than 200"},
    {"signs", [] { return repeated("-", 100'000) + "x"; }},
    {"ten_megabytes", [] { return repeated("x+", 5'000'000) + "x"; }, CONTACT_ERROR_LIMIT, "bytes"},
    {"high_power", [] { return "(x+u+p)^500"; }},
    {"power_of_powers", [] { return "(((x+u+p)^16+1)^16+u)^16"; }},
    {"brackets", [] { return nested("bracket(u*p^2,", 40, "sin(x)*u^2"); }},
    {"growing_brackets", [] { return nested("bracket(sin(x+u+p),", 40, "exp(x*p*u)"); }, CONTACT_ERROR_LIMIT,
     "algebra"},
    {"potentials", [] { return "p^2+" + many("sin({0}*x)"); }},
    {"monomials", [] { return many("x^{1}*u^{2}*p^{3}"); }},
    {"generic_terms", [] { return many("sin({0}*x*p+u)"); }},
    {"prolonged_terms", [] { return many("x^{0}*p"); }},
    {"terms_in_u", [] { return many("sin({0}*u)"); }},
    {"coordinates", [] { return many("p{0}^2+x{0}^4"); }, CONTACT_OK, "", 10'000},
    {"factors", [] { return many("(1+u*p*x/{0})", '*'); }},
    {"huge_lift", [] { return "sum(i=1:70000, sin(i*x*p+u))"; }, CONTACT_ERROR_LIMIT, "its lift"},
    {"huge_sum", [] { return "sum(i=1:600000, x^i*p)"; }, CONTACT_ERROR_LIMIT, "a sum has 600000 terms"},
    {"nested_sums", [] { return "sum(i=1:1e4, sum(j=1:1e4, sum(k=1:1e4, x*i*j*k)))"; }, CONTACT_ERROR_LIMIT, "terms"},
    {"index", [] { return "sum(i=1:n, x[i+1])"; }, CONTACT_ERROR_FORMULA, "index 1000001", 1'000'000},
    {"huge_index", [] { return "x[2^62]"; }, CONTACT_ERROR_FORMULA, "an index is a whole number up to"},
    {"bytes", [] { return "x + \xC0\xAF"; }, CONTACT_ERROR_FORMULA, "not valid UTF-8"}};

void cap_this_process() {
  constexpr rlimit kMemory{2'000'000'000, 2'000'000'000};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &kMemory), 0);
}

class UnderACap : public ::testing::TestWithParam<Outsize> {};

TEST_P(UnderACap, GivesAResultOrAClearError) {
  if (is_instrumented()) GTEST_SKIP() << "this build needs more than the cap";
  const Outsize& outsize = GetParam();
  const std::string formula = outsize.formula();
  EXPECT_TRUE(passes_in_child([&] {
    cap_this_process();
    const auto hamiltonian = make_hamiltonian({}, outsize.n);
    contact_integrator* made = nullptr;
    contact_status status = contact_hamiltonian_add_formula(hamiltonian.get(), formula.c_str(), nullptr);
    if (status == CONTACT_OK) status = contact_integrator_create(hamiltonian.get(), nullptr, &made);
    ASSERT_TRUE(failed_with(status, outsize.status, {outsize.cause}));
    if (made == nullptr) return;
    const State z(static_cast<std::size_t>(2 * outsize.n + 1), 0.01);
    ok(contact_integrator_set_state(made, 0, z.data(), length_of(z)));
    ok(contact_integrator_step(made, 1e-12, 1));
  }));
}

INSTANTIATE_TEST_SUITE_P(Limits, UnderACap, ::testing::ValuesIn(kOutsize),
                         [](const auto& test) { return test.param.name; });

// Were each piece to cost as much as all the coordinates, the child would run out of its minute.
TEST(Limits, ManyShortPiecesCostNoMoreThanTheirLength) {
  EXPECT_TRUE(passes_in_child([] {
    std::vector<std::string> pieces;
    for (int k = 1; k <= 10'000; ++k) pieces.push_back(fmt::format("p{0}^2 + a{0}*x{0}^4", k));
    make_hamiltonian(pieces, 1'000'000);
  }));
}

}  // namespace
}  // namespace contact::testing
