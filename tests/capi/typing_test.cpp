// Every way of typing a formula gives the same run, and a likely slip is named.
#include <gtest/gtest.h>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

TEST(Typing, EveryWayGivesTheSameBits) {
  const auto bits = [](const std::string& formula, const std::string& name = "gamma") {
    const Problem problem{formula, {{name, 0.3}}, {0.5, 0.25, 1}};
    return std::pair(integrate(problem, 1, 8), integrate_member(problem, 1, 8));
  };
  const auto expected = bits("p^2/2 + 0.5*x^3 - 0.001*x*cos(pi*t) + gamma*u");
  for (const char* formula :
       {"p**2/2 + .5*x**3 - 1.0d-3*x*COS(pi*t) + gamma*u", "p1^2/2+5e-1*x1^3-1D-3*x[1]*Cos(π*t)+gamma*u",
        "p²/2 + 1/2·x³ − 1e−3×x·cos(π·t) + gamma·u",
        "\xEF\xBB\xBFp^2/2\r\n\t+ 0.5*x^3\r\n\t- 0.001*x*cos(pi*t)\r\n\t+\u00A0gamma*u\r\n",
        "sum(i=1:n, p[i]^2/2 + 0.5*x[2*i-1]^3) - 0.001*x[n]*cos(pi*t) + gamma*u"}) {
    EXPECT_EQ(bits(formula), expected) << formula;
  }
  EXPECT_EQ(bits("p^2/2 + 0.5*x^3 - 0.001*x*cos(pi*t) + γ*u", "γ"), expected);
}

TEST(Typing, ASlipInAFormulaIsNamed) {
  const auto hamiltonian = make_hamiltonian({});
  for (const auto& [formula, words] :
       std::map<std::string, std::vector<std::string>>{{"0,5*p^2", {"decimal comma", "0.5"}},
                                                       {"cos(0,5*x)", {"decimal comma", "0.5"}},
                                                       {"x^0,5", {"decimal comma", "0.5"}},
                                                       {"p^2 + sin x", {"parentheses", "sin(x)"}}}) {
    EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), formula.c_str(), nullptr),
                            CONTACT_ERROR_FORMULA, words));
  }
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), "p*u", "lift=dop853 atol=0,5"),
                          CONTACT_ERROR_OPTION, {"decimal comma"}));
}

TEST(Typing, AParameterThatWasMeantAsThePositionIsNamed) {
  for (const std::string name : {"X", "q", "x0"}) {
    const auto integrator = make_integrator({"p^2 + " + name + "^2", {}, {1, 0, 0}});
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_PARAMETER,
                            {'"' + name + '"', "if you meant the position, write x"}));
  }
}

TEST(Typing, BytesThatAreNoUtf8DoNotReachAMessage) {
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(make_hamiltonian({}).get(), "x", "γ\xE2\x82=\xFF"),
                          CONTACT_ERROR_OPTION, {"\"γ??\""}));
}

}  // namespace
}  // namespace contact::testing
