// Formulas as other languages and papers write them. What has one meaning is read, and the rest gets a right hint.
#include <gtest/gtest.h>

#include "formula/formula.hpp"
#include "support/handles.hpp"

namespace contact::testing {
namespace {

TEST(Pasted, WhatHasOneMeaningIsRead) {
  for (const auto& [pasted, plain] : std::vector<std::pair<std::string, std::string>>{
           {"ln(x) + arcsin(p) + ArcTan(u) + arsinh(t)", "log(x) + asin(p) + atan(u) + asinh(t)"},
           {"np.cos(math.pi*x) + numpy.arctan2(p, x) + std::exp(u)", "cos(pi*x) + atan2(p, x) + exp(u)"},
           {"np.e**x + Math.PI + sp.sqrt(p) + np.maximum(0, x)", "exp(1)^x + pi + sqrt(p) + max(0, x)"},
           {"Cos[x]^2 + Sqrt[1 + p^2] + Abs[x - 1] + Max[0, x] + 1.5*^-3*u",
            "cos(x)^2 + sqrt(1 + p^2) + abs(x - 1) + max(0, x) + 0.0015*u"},
           {"0.5_dp*p**2 + 1.0e-3_real64*dsin(x) + &\n & 2_wp*u", "p^2/2 + 0.001*sin(x) + 2*u"},
           {"1_000*x + 0.000_500*p", "1000*x + 0.0005*p"},
           {"x.^2.*p./u", "x^2*p/u"},
           {"x^{2} + p^{-1/2} + {x + 1}*u", "x^2 + p^(-1/2) + (x + 1)*u"},
           {R"(\frac{p^2}{2 \cdot m} + \gamma \times \sin\left(\pi*x\right) + \sqrt{u})",
            "p^2/(2*m) + gamma*sin(pi*x) + sqrt(u)"},
           {"½·p² + √(1 + x²) + |x - |u||", "p^2/2 + sqrt(1 + x^2) + abs(x - abs(u))"},
           {"p^2 # kinetic; only\n + x", "p^2 + x"},
           {"max(x, p, u)", "max(u, max(x, p))"},
       }) {
    Graph graph(1);
    const Expr expected = parse_formula(graph, plain);
    EXPECT_EQ(parse_formula(graph, pasted), expected) << pasted;
  }
}

TEST(Pasted, ANameIsAFunctionOnlyWhereABracketFollows) {
  Graph graph(1);
  parse_formula(graph, "max*x + abs + ln + mod + np + sec[2] + sum(i=1:2, Max[i]*Abs[i]) + positions + pow^erf");
  EXPECT_EQ(graph.parameters(), (std::vector<std::string>{"max", "abs", "ln", "mod", "np", "sec[2]", "Max[1]", "Abs[1]",
                                                          "Max[2]", "Abs[2]", "positions", "pow", "erf"}));
}

TEST(Pasted, AHintNamesEveryReading) {
  for (const auto& [text, hint] : std::vector<std::pair<std::string, std::string>>{
           {"p²/2m", R"x(write "/(2*m)" to divide by both, or "/2*m" to)x"},
           {"p^2/2m l^2 + x", R"x("/(2*m*l^2)" to divide by both, or "/2*m*l^2")x"},
           {"1/2(x + 1)", R"x("/(2*(x + 1))" to divide)x"},
           {"p/m(1 + x)", R"x("/(m*(...))" to divide by both)x"},
           {"a^-2x", R"x(write "a^-2*x", or "a^(-2*x)" if all)x"},
           {"3x²", R"(write "3*x²")"},
           {"sin 2x", "\"sin(...)\""},
           {"sin x/2", "\"sin(...)\""},
           {"√2*x", "sqrt(...)"},
           {"1 000*x", "write them as one number"},
           {"0.5_8*x", "0.5 in Fortran, and 0.58 in Python"},
           {"k_{1}*x", "without braces"},
           {"asinhh(x)", "write asinh"},
           {"sqtr(x)", "write sqrt"},
           {"ksin(x)", "\"k*sin(...)\""},
           {"k(x - 1)", "for a product, write \"k*(...)\""},
           {"besselj(0, x)", "The known functions are"},
           {"np.euler_gamma", "write its value"},
           {"ArcTan[x, p]", "atan2(y, x)"},
           {"log(2, x)", "log(a)/log(b)"},
           {"(x > 0)*x", "heaviside"},
       }) {
    Graph graph(1);
    EXPECT_TRUE(throws([&, &text = text] { parse_formula(graph, text); }, CONTACT_ERROR_FORMULA, {hint})) << text;
  }
}

TEST(Pasted, AnUnsetParameterThatLooksLikeAProductIsNamed) {
  const auto message_of = [](const std::string& term) {
    contact_integrator_step(make_integrator({"p^2 + " + term, {}, {1, 0, 0}}, "backend=interpreter").get(), 0.1, 1);
    return std::string(contact_last_error());
  };
  for (const auto& [term, hint] : std::map<std::string, std::string>{{"γu", "write γ*u"},
                                                                     {"gammau", "write gamma*u"},
                                                                     {"cos(ωt)", "write ω*t"},
                                                                     {"kxp", "write k*x*p"},
                                                                     {"M_PI*x", "write pi"},
                                                                     {"Erf[1]*x", "write Erf(...)"}}) {
    EXPECT_NE(message_of(term).find(hint), std::string::npos) << message_of(term);
  }
  for (const char* word : {"mu", "tau", "dt", "temp", "flux"}) {
    EXPECT_EQ(message_of(word).find("product"), std::string::npos) << word;
  }
  EXPECT_TRUE(failed_with(contact_integrator_set_parameter(make_integrator({"p + γu", {}, {1, 0, 0}}).get(), "γ", 1),
                          CONTACT_ERROR_PARAMETER, {"write γ*u"}));
}

}  // namespace
}  // namespace contact::testing
