// What a program can learn from the library without a parser of its own: n, names, constants and options.
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

HamiltonianHandle parsed_model(const std::string& model, const char* options = nullptr) {
  contact_hamiltonian* made = nullptr;
  ok(contact_hamiltonian_parse(model.c_str(), options, &made));
  return {made, contact_hamiltonian_free};
}

std::int64_t n_of_model(const std::string& model, const char* options = nullptr) {
  std::int64_t n = 0;
  ok(contact_hamiltonian_get_size(parsed_model(model, options).get(), "n", &n));
  return n;
}

contact_status status_of_parsing(const char* model, const char* options = nullptr) {
  const HamiltonianHandle other = make_hamiltonian({});
  contact_hamiltonian* made = other.get();
  const contact_status status = contact_hamiltonian_parse(model, options, &made);
  EXPECT_EQ(made, nullptr);
  return status;
}

IntegratorHandle interpreter_of(const HamiltonianHandle& hamiltonian, const std::string& options = "") {
  contact_integrator* made = nullptr;
  ok(contact_integrator_create(hamiltonian.get(), ("backend=interpreter order=2 " + options).c_str(), &made));
  return {made, contact_integrator_free};
}

template <class Write, class... Arguments>
std::string text_written_by(Write write, Arguments... arguments) {
  std::int64_t needed = 0;
  ok(write(arguments..., nullptr, 0, &needed));
  std::vector<char> text(static_cast<std::size_t>(needed));
  ok(write(arguments..., text.data(), needed, &needed));
  return text.data();
}

std::string names_listed(const IntegratorHandle& integrator, const char* kind) {
  return text_written_by(contact_integrator_get_names, integrator.get(), kind);
}

TEST(Parsing, FindsTheLeastN) {
  for (const auto& [model, n] : std::map<std::string, std::int64_t>{{"u", 1},
                                                                    {"x*p + x0 + px3 + x_2 + m[9]", 1},
                                                                    {"x + p[1]", 1},
                                                                    {"x1 + p3", 3},
                                                                    {"a·x7²", 7},
                                                                    {"x[2^3 + 1]", 9},
                                                                    {"sum(i=1:7, x[3*i])", 21},
                                                                    {"sum(i=1:4, sum(j=1:i, x[i*j]))", 16},
                                                                    {"sum(i=1:30000, (x[i+1] - x[i])^2)", 30001},
                                                                    {"bracket(x2, p5)", 5},
                                                                    {"p1000000", 1000000},
                                                                    {"sum(i=1:n, p[i]^2)", 1},
                                                                    {"sum(i=1:n, p[i]^2)/(n - 1)", 2},
                                                                    {"x[n - 4]", 5}}) {
    EXPECT_EQ(n_of_model(model), n) << model;
  }
}

TEST(Parsing, TakesNOrALeastNFromTheOptions) {
  EXPECT_EQ(n_of_model("x2", "n=4"), 4);
  EXPECT_EQ(n_of_model("sum(i=1:n, p[i]^2)", "min_n=6"), 6);
  EXPECT_EQ(n_of_model("sum(i=1:n, p[i]^2) + x9", "min_n=6"), 9);
  EXPECT_EQ(n_of_model("sum(i=1:n/2, p[2*i]^2)", "min_n=3"), 4);
  EXPECT_EQ(n_of_model("x2", "min_n=6"), 2);
}

TEST(Parsing, ReportsTheMistakeThatNoNWouldMend) {
  for (const auto& [model, words] : std::map<std::string, std::string>{{"x3 + 2x", "write \"2*x\""},
                                                                       {"x + 1/0", "divides by zero"},
                                                                       {"sum(i=1:5, x[i]) + 1/0", "divides by zero"},
                                                                       {"x + x2", "with n = 2, \"x\" needs an index"},
                                                                       {"x7 + sum(i=1:n, x[i+1])", "has the index 8"},
                                                                       {"x1000001", "n = 1"},
                                                                       {"", "empty"}}) {
    EXPECT_TRUE(failed_with(status_of_parsing(model.c_str()), CONTACT_ERROR_FORMULA, {words})) << model;
  }
  EXPECT_TRUE(failed_with(status_of_parsing("x3", "n=2"), CONTACT_ERROR_FORMULA, {"has the index 3"}));
}

TEST(Parsing, RefusesWrongArguments) {
  EXPECT_TRUE(failed_with(status_of_parsing("x", "n=0"), CONTACT_ERROR_OPTION, {"from 1 to 1000000"}));
  EXPECT_TRUE(failed_with(status_of_parsing("x", "n=1 min_n=1"), CONTACT_ERROR_OPTION, {"min_n"}));
  EXPECT_TRUE(failed_with(status_of_parsing("x", "order=2"), CONTACT_ERROR_OPTION, {"a model", "lift", "min_n"}));
  EXPECT_TRUE(failed_with(status_of_parsing(nullptr), CONTACT_ERROR_ARGUMENT, {"\"model\" is NULL"}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_parse("x", "", nullptr), CONTACT_ERROR_ARGUMENT, {"\"out\" is NULL"}));
  const HamiltonianHandle hamiltonian = parsed_model("x");
  std::int64_t n = 0;
  EXPECT_TRUE(failed_with(contact_hamiltonian_get_size(hamiltonian.get(), "m", &n), CONTACT_ERROR_OPTION, {"\"m\""}));
  EXPECT_EQ(contact_hamiltonian_get_size(hamiltonian.get(), "n", nullptr), CONTACT_ERROR_ARGUMENT);
  EXPECT_EQ(contact_hamiltonian_get_size(nullptr, "n", &n), CONTACT_ERROR_ARGUMENT);
}

// A step of the implicit midpoint rule turns the oscillator by 2 atan(h/2).
TEST(Parsing, GivesThePieceItsOptionsAlsoAfterACheckpoint) {
  const std::string path = ::testing::TempDir() + "parsed_model.checkpoint";
  ok(contact_integrator_save(interpreter_of(parsed_model("k*(p^2 + x^2)/2", "n=1,lift=gauss")).get(), path.c_str()));
  const IntegratorHandle integrator = loaded(path);
  std::filesystem::remove(path);
  EXPECT_EQ(names_listed(integrator, "parameters"), "k");
  State z{1, 0, 0};
  double t = 0;
  ok(contact_integrator_set_parameter(integrator.get(), "k", 1));
  ok(contact_integrator_set_state(integrator.get(), t, z.data(), 3));
  ok(contact_integrator_step(integrator.get(), 1, 1));
  ok(contact_integrator_get_state(integrator.get(), &t, z.data(), 3));
  EXPECT_NEAR(z[0], 0.6, 1e-14);
}

TEST(ListedNames, AreThoseOfTheStateAndOfTheParameters) {
  const IntegratorHandle one = interpreter_of(parsed_model("p^2/2 + γ*u*pi"));
  EXPECT_EQ(names_listed(one, "variables"), "x;u;p");
  EXPECT_EQ(names_listed(one, "parameters"), "γ");
  EXPECT_EQ(names_listed(one, "used"), "");
  const IntegratorHandle two = interpreter_of(parsed_model("sum(i=1:n, p[i]^2) + x2*cos(t)"));
  EXPECT_EQ(names_listed(two, "variables"), "x1;x2;u;p1;p2");
  EXPECT_EQ(names_listed(two, "parameters"), "");
  EXPECT_EQ(names_listed(two, "used"), "t;n");
  std::int64_t needed = 0;
  EXPECT_TRUE(failed_with(contact_integrator_get_names(one.get(), "state", nullptr, 0, &needed), CONTACT_ERROR_OPTION,
                          {"variables, parameters, used"}));
}

TEST(ListedNames, AreAllThatAStepNeeds) {
  for (const char* sums : {"sums=loop", "sums=unroll"}) {
    const IntegratorHandle integrator =
        interpreter_of(parsed_model("sum(i=1:20, p[i]^2/m[2*i]) + sum(i=1:20, k*x[i]^4) + 0*g*u"), sums);
    std::istringstream names(names_listed(integrator, "parameters"));
    int count = 0;
    for (std::string name; std::getline(names, name, ';'); ++count) {
      ok(contact_integrator_set_parameter(integrator.get(), name.c_str(), 1));
    }
    EXPECT_EQ(count, 22);
    ok(contact_integrator_set_state(integrator.get(), 0, State(41).data(), 41));
    EXPECT_EQ(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_OK);
  }
}

TEST(ListedNames, CountACallbackAsUsingTheTime) {
  const HamiltonianHandle hamiltonian = parsed_model("p^2");
  const contact_function zero = [](void*, double, const double*, std::int64_t, double*, double*) { return 0; };
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", zero, nullptr, nullptr));
  EXPECT_EQ(names_listed(interpreter_of(hamiltonian), "used"), "t");
}

TEST(ValueOfAConstant, ReadsBackAsTheSameDouble) {
  for (const auto& [formula, value] : std::map<std::string, double>{{"1.5e9/2", 7.5e8},
                                                                    {"1/3", 1.0 / 3},
                                                                    {"-π/2", -std::acos(0.0)},
                                                                    {"sqrt(3)", std::sqrt(3.0)},
                                                                    {"1d-300·2⁻¹", 5e-301},
                                                                    {"exp(1) + sin(1)", std::exp(1.0) + std::sin(1.0)},
                                                                    {"sum(i=1:4, i^2)", 30}}) {
    EXPECT_EQ(std::stod(derived(1, "value", formula).at(0)), value) << formula;
  }
}

TEST(ValueOfAConstant, IsRefusedForAnythingElse) {
  for (const char* formula :
       {"x", "0*t", "n", "k - k", "m[1]", "1; 2", "1/0", "log(-1)", "1e308*10", "sum(i=1:i, 1)"}) {
    std::int64_t needed = 0;
    EXPECT_EQ(contact_formula_derive(1, "value", formula, "", nullptr, 0, &needed), CONTACT_ERROR_FORMULA) << formula;
  }
}

TEST(ListedOptions, HaveALineOfFourFieldsEach) {
  std::istringstream lines(text_written_by(contact_list_options, "contact_integrator_add_event"));
  for (const char* start : {"direction\tany, rising, falling\tany\tHow ", "stop\tyes, no\tno\tWhether "}) {
    std::string line;
    std::getline(lines, line);
    EXPECT_EQ(line.rfind(start, 0), 0U) << line;
  }
  EXPECT_EQ(text_written_by(contact_list_options, "contact_map_add_formula"), "");
  std::int64_t needed = 0;
  EXPECT_TRUE(failed_with(contact_list_options("contact_integrator_step", nullptr, 0, &needed), CONTACT_ERROR_OPTION,
                          {"contact_integrator_create"}));
  EXPECT_EQ(contact_list_options(nullptr, nullptr, 0, &needed), CONTACT_ERROR_ARGUMENT);
}

TEST(ListedOptions, AreThereForEveryFunctionThatTakesOptions) {
  std::ifstream header(CONTACT_TEST_DATA "/../../include/contact/contact.h");
  int count = 0;
  for (std::string text; std::getline(header, text, ')');) {
    const std::size_t bracket = text.rfind('(');
    if (text.find("const char* options", bracket) == std::string::npos) continue;
    const std::size_t start = text.rfind(' ', bracket) + 1;
    const std::string name = text.substr(start, bracket - start);
    std::int64_t needed = 0;
    EXPECT_EQ(contact_list_options(name.c_str(), nullptr, 0, &needed), CONTACT_OK) << name;
    ++count;
  }
  EXPECT_GE(count, 16);
}

}  // namespace
}  // namespace contact::testing
