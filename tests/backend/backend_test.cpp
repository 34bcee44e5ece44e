#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <set>

#include "backend/kernels.hpp"
#include "backend/stage/repeats.hpp"
#include "backend/stepper.hpp"
#include "formula/formula.hpp"
#include "run/host/floating_point.hpp"
#include "support/functions.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The interpreter, and machine code for each instruction set that this CPU runs.
std::vector<std::shared_ptr<const Kernel>> kernels_for(const Program& program, const std::vector<bool>& varying = {}) {
  std::vector kernels{scalar_kernel(program, Backend::interpreter),
                      vector_kernel(program, Backend::interpreter, {varying})};
  if (compiler_name().empty()) return kernels;
  kernels.push_back(scalar_kernel(program, Backend::jit));
  for (const Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512}) {
    if (isa <= host_isa()) kernels.push_back(vector_kernel(program, Backend::jit, {varying, isa}));
  }
  return kernels;
}

// A step that sets u to the formula.
Program assigning(const std::string& formula) {
  Program program;
  program.graph = std::make_shared<Graph>(1);
  program.slots = as_state(coordinates(*program.graph));
  program.routines = {{"", {program.slots[0], parse_formula(*program.graph, formula), program.slots[2]}}};
  program.calls = {{0, 1, 0}};
  return program;
}

// The formula at each x, and NaN where the step failed.
State values_of(const std::shared_ptr<const Kernel>& kernel, const State& arguments) {
  const SteppingFloatingPoint environment;
  Stepper stepper(kernel);
  stepper.prepare(1, {}, 1, [](std::size_t /*step*/) { return 0.0; });
  const std::size_t lanes = stepper.lanes();
  State values;
  for (std::size_t first = 0; first < arguments.size(); first += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      stepper.state()[lane] = arguments[(first + lane) % arguments.size()];
    }
    stepper.run();
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      values.push_back(stepper.completed(lane) == 1 ? stepper.state()[lanes + lane] : std::nan(""));
    }
  }
  values.resize(arguments.size());
  return values;
}

struct Operation {
  std::string formula;
  std::function<long double(long double)> exact;
  double ulps;  // libmvec promises 4
};

const std::vector<Operation> kOperations = [] {
  std::vector<Operation> operations{{"1/x", [](long double x) { return 1 / x; }, 0.7},
                                    {"sqrt(x)", [](long double x) { return std::sqrt(x); }, 0.51},
                                    {"1/sqrt(x)", [](long double x) { return 1 / std::sqrt(x); }, 1.5},
                                    {"x^-1.5", [](long double x) { return std::pow(x, -1.5L); }, 6},
                                    {"x^7", [](long double x) { return std::pow(x, 7); }, 7},
                                    {"x^2.5", [](long double x) { return std::pow(x, 2.5L); }, 3},
                                    {"x^0.375", [](long double x) { return std::pow(x, 0.375L); }, 4},
                                    {"atan(1/x)", [](long double x) { return std::atan(1 / x); }, 5},
                                    {"sin(x)*cos(x)", [](long double x) { return std::sin(2 * x) / 2; }, 5},
                                    {"sinh(x)*cosh(x)", [](long double x) { return std::sinh(2 * x) / 2; }, 5}};
  for (const FunctionCase& function : function_cases()) {
    for (const Section& section : sections_of(function, "x")) operations.push_back({section.formula, section.exact, 4});
  }
  return operations;
}();

State arguments() {
  State values{0, 1, -1, 4, 0.25, kInfinity, 1e22, -1e30, 1e-30, 800, 709.7, -705, 7e7};
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  while (values.size() < 2000) {
    const double mantissa = uniform(random);
    values.push_back(mantissa * std::exp2(8 * uniform(random)));
  }
  return values;
}

TEST(BackEnds, ComputeEveryOperationToItsLastBitsAndFailWhereItHasNoValue) {
  const State xs = arguments();
  for (const Operation& operation : kOperations) {
    for (const auto& kernel : kernels_for(assigning(operation.formula))) {
      SCOPED_TRACE(operation.formula + " on " + kernel->describe());
      const State values = values_of(kernel, xs);
      for (std::size_t i = 0; i < xs.size(); ++i) {
        const long double exact = operation.exact(xs[i]);
        const auto rounded = static_cast<double>(exact);
        if (!std::isfinite(rounded)) {
          ASSERT_TRUE(std::isnan(values[i])) << xs[i];
        } else if (std::fpclassify(rounded) == FP_SUBNORMAL) {
          ASSERT_LT(std::abs(values[i]), std::numeric_limits<double>::min()) << xs[i];
        } else {
          const double ulp = std::nextafter(std::abs(rounded), kInfinity) - std::abs(rounded);
          ASSERT_LE(std::abs(values[i] - exact), operation.ulps * ulp) << xs[i];
        }
      }
    }
  }
}

// Hard arguments for a function that is reduced by multiples of `period`: the doubles nearest to those multiples and to
// the points halfway between them, and random ones of every size up to `largest`.
State arguments_around_multiples(long double period, double largest) {
  State values;
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int k = 1; k < 4000; ++k) {
    const double size = std::pow(largest, std::abs(uniform(random)));
    const auto multiple = static_cast<double>(std::round(2 * size / period) * period / 2);
    const double mantissa = uniform(random);
    values.insert(values.end(), {multiple, -std::nextafter(multiple, 0), size * mantissa, std::ldexp(mantissa, -k % 60),
                                 3 * uniform(random), uniform(random), uniform(random)});
  }
  return values;
}

TEST(MachineCode, ComputesTheFunctionsThatItWritesOutToAboutOneUnitInTheLastPlace) {
  const bool fuses = host_isa() != Isa::baseline || name_of(host_isa()) == "NEON";
  if (compiler_name().empty() || !fuses) GTEST_SKIP() << "the maths library computes them";
  const State angles = arguments_around_multiples(std::acos(0.0L), 0x1p26 - 1);
  const State exponents = arguments_around_multiples(std::log(2.0L), 699);
  for (const Elementary function :
       {Elementary::sin, Elementary::cos, Elementary::exp, Elementary::expm1, Elementary::sinh, Elementary::cosh}) {
    Program program = assigning("x");
    program.routines[0].next[1] = apply(function, program.slots[0]);
    const State& xs = function == Elementary::sin || function == Elementary::cos ? angles : exponents;
    for (const auto& kernel : {scalar_kernel(program, Backend::jit), vector_kernel(program, Backend::jit, {})}) {
      const State values = values_of(kernel, xs);
      double worst = 0;
      for (std::size_t i = 0; i < xs.size(); ++i) {
        const auto exact = contact::value_of<long double>(function, xs[i]);
        const double size = std::abs(static_cast<double>(exact));
        worst =
            larger(worst, static_cast<double>(std::abs(values[i] - exact) / (std::nextafter(size, kInfinity) - size)));
      }
      EXPECT_LT(worst, 1.5) << static_cast<int>(function);
    }
  }
}

// Huge and invalid arguments send a vector function down its slow path, which must not change the other lanes.
TEST(BackEnds, GiveALaneTheSameBitsWhateverItsNeighbours) {
  const State xs{0.3, 0.9, 2.5, 40, 1e5, 3e7};
  for (const Operation& operation : kOperations) {
    for (const auto& kernel : kernels_for(assigning(operation.formula))) {
      for (const double x : xs) {
        const double alone = values_of(kernel, {x})[0];
        const double crowded = values_of(kernel, {1e300, std::nan(""), -1e9, x, 0, kInfinity})[3];
        EXPECT_TRUE(alone == crowded || (std::isnan(alone) && std::isnan(crowded))) << operation.formula << " at " << x;
      }
    }
  }
}

TEST(BackEnds, AgreeOnWholeStepsForEveryInstructionSet) {
  const Problem problem{"(1+u/4)*p^2/2 - cos(x) + u*sin(x+t)/3 + u^3/9 + u*p/5", {}, {0.5, 0.2, 0.8}};
  const Outcome exact = solution(problem, 1);
  const Plan plan = plan_of({problem.formula});
  for (const auto& kernel : kernels_for(plan.program)) {
    Stepper stepper(kernel);
    const std::size_t lanes = stepper.lanes();
    for (std::size_t slot = 0; slot < 3; ++slot) std::fill_n(stepper.state() + slot * lanes, lanes, problem.z0[slot]);
    stepper.prepare(1.0 / 32, {}, 32, [](std::size_t step) { return static_cast<double>(step) / 32; });
    stepper.run();
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double* z = stepper.state() + lane;
      EXPECT_LT(distance({{z[0], z[lanes], z[2 * lanes]}, z[3 * lanes]}, exact), 1e-12) << kernel->describe();
    }
  }
}

// The kept slots of each lane after up to 40 steps, and then the steps that it completed. Member m has a rate of its
// own.
std::vector<State> ends_of(const std::shared_ptr<const Kernel>& kernel, std::size_t first_member) {
  const SteppingFloatingPoint environment;
  Stepper stepper(kernel);
  const std::size_t lanes = stepper.lanes();
  const std::size_t kept = kernel->kept();
  const auto rate = [](std::size_t member) { return static_cast<double>(member % 7) / 5; };
  ParameterValues parameters{{rate(first_member)}, {{}}};
  std::vector<std::size_t> members(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    members[lane] = lane;
    if (lanes > 1) parameters.each[0].push_back(rate(lane));
    for (std::size_t slot = 0; slot < kept; ++slot) {
      stepper.state()[slot * lanes + lane] = 0.3 * std::sin(static_cast<double>(3 * slot + first_member + lane));
    }
  }
  stepper.prepare(0.05, parameters, 40, [](std::size_t step) { return 0.05 * static_cast<double>(step); });
  stepper.choose_members(parameters, members.data());
  stepper.run();
  std::vector<State> ends(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    for (std::size_t slot = 0; slot < kept; ++slot) ends[lane].push_back(stepper.state()[slot * lanes + lane]);
    ends[lane].push_back(static_cast<double>(stepper.completed(lane)));
  }
  return ends;
}

// A small state runs in groups of vectors, and a large one is swept. The faster members run out of the root's domain.
TEST(BackEnds, GiveEachLaneItsOwnRunAndItsOwnFailureForAnySizeOfState) {
  for (const std::int64_t n : {1, 3, 8, 30}) {
    const Plan plan = plan_of({"sum(i=1:n, p[i]^2/2 - cos(x[i])/4) + sum(i=2:n, (x[i]-x[i-1])^4)/9 + u/9"
                               " - rate*x[1]*(2+cos(t)) + sqrt(2-x[1])/99"},
                              n, "sums=unroll");
    const auto kernels = kernels_for(plan.program, {true});
    std::set<double> lengths;
    for (const auto& kernel : kernels) {
      const std::vector<State> ends = ends_of(kernel, 0);
      for (std::size_t lane = 0; lane < ends.size(); ++lane) {
        const State expected = ends_of(kernels.front(), lane).front();
        lengths.insert(expected.back());
        for (std::size_t i = 0; i < expected.size(); ++i) {
          ASSERT_NEAR(ends[lane][i], expected[i], 1e-12)
              << "n = " << n << ", lane " << lane << ", " << kernel->describe();
        }
      }
    }
    EXPECT_GT(lengths.size(), 3U);
    EXPECT_EQ(*lengths.rbegin(), 40);
  }
}

// Each slot is needed by one neighbour after its own next value is known.
TEST(BackEnds, ReadASlotOfALargeStateBeforeTheyOverwriteIt) {
  constexpr std::size_t kCalls = 5;
  Program program;
  program.graph = std::make_shared<Graph>(30);
  program.slots = as_state(coordinates(*program.graph));
  const std::size_t size = program.slots.size();
  Vector next = program.slots;
  std::rotate(next.begin(), next.end() - 1, next.end());
  program.routines = {{"", next}};
  program.calls.assign(kCalls, {0, 1, 0});
  for (const auto& kernel : kernels_for(program)) {
    Stepper stepper(kernel);
    const std::size_t lanes = stepper.lanes();
    State expected(size * lanes);
    std::iota(expected.begin(), expected.end(), 0);
    std::copy(expected.begin(), expected.end(), stepper.state());
    stepper.prepare(1, {}, 1, [](std::size_t /*step*/) { return 0.0; });
    stepper.run();
    std::rotate(expected.begin(), expected.end() - static_cast<std::ptrdiff_t>(kCalls * lanes), expected.end());
    EXPECT_EQ(State(stepper.state(), stepper.state() + size * lanes), expected) << kernel->describe();
  }
}

TEST(Staging, LeavesOnlyWorkOnTheStateInTheBody) {
  const Plan plan = plan_of({"p^2/(2*m) + x^4 + g*u - x*cos(w*t)"});
  const auto cost_with = [&](const std::vector<bool>& varying) {
    Cost cost;
    for (const StagedRoutine& routine : stage(plan.program, varying).routines) cost.add(routine.body);
    return cost.divisions + cost.functions;
  };
  EXPECT_EQ(cost_with({false, false, false}), 0U);
  EXPECT_EQ(cost_with({true, true, false}), 0U);
  EXPECT_EQ(cost_with({false, false, true}), 1U);
}

TEST(Loops, KeepAKernelTheSameSizeForAnyNumberOfStages) {
  const auto size_with = [](const std::string& scheme) {
    return kernel_size(stage(plan_of({"p^2 + x^4 + u^2"}, 1, "scheme=" + scheme).program, {}));
  };
  EXPECT_EQ(size_with("suzuki10"), size_with("yoshida4"));
}

#ifdef __x86_64__
TEST(MachineCode, UsesVectorsOfTheFullWidth) {
  if (compiler_name().empty()) GTEST_SKIP() << "built without LLVM";
  const Plan plan = plan_of({"p^2/2 - cos(x) + 0.1*u"});
  const auto has = [&](Isa isa, std::size_t width, const std::string& word) {
    return assembly(stage(plan.program, {}), {isa, width, 1}).find(word) != std::string::npos;
  };
  EXPECT_FALSE(has(host_isa(), 1, "ymm"));
  if (host_isa() >= Isa::avx2) {
    EXPECT_TRUE(has(Isa::avx2, 4, "pd\t%ymm"));
    EXPECT_FALSE(has(Isa::avx2, 4, "zmm"));
  }
  if (host_isa() >= Isa::avx512) {
    EXPECT_TRUE(has(Isa::avx512, 8, "pd\t%zmm"));
    EXPECT_FALSE(has(Isa::avx512, 8, "ymm"));
  }
}
#elif defined(__aarch64__)
TEST(MachineCode, UsesNeonVectorsAndWritesTheSineOut) {
  if (compiler_name().empty()) GTEST_SKIP() << "built without LLVM";
  const Plan plan = plan_of({"p^2/2 - cos(x) + 0.1*u"});
  const std::string code = assembly(stage(plan.program, {}), {host_isa(), width_of(host_isa()), 1});
  EXPECT_NE(code.find("fmla\tv"), std::string::npos);
  EXPECT_NE(code.find(".2d, #62"), std::string::npos);  // the shift that finds the quadrant of an angle
}
#endif

TEST(Kernel, IsInterpretedAndSaysSoWhereCompilingWouldTakeLong) {
  const Problem chain{"sum(i=1:n, p[i]^2/2 + x[i]^2/2) + 0.1*u", {}, State(2 * 20'000 + 1, 1)};
  EXPECT_NE(description(make_integrator(chain, "sums=unroll")).find("interpreter (not compiled"), std::string::npos);
  contact_integrator* integrator = nullptr;
  EXPECT_TRUE(failed_with(contact_integrator_create(make_hamiltonian({chain.formula}, chain.n()).get(),
                                                    "sums=unroll backend=jit", &integrator),
                          CONTACT_ERROR_LIMIT, {"backend=interpreter"}));
}

TEST(Kernel, IsRefusedAsMachineCodeInABuildWithoutLlvm) {
  if (!compiler_name().empty()) GTEST_SKIP() << "built with LLVM";
  contact_integrator* integrator = nullptr;
  EXPECT_TRUE(failed_with(contact_integrator_create(make_hamiltonian({"p^2"}).get(), "backend=jit", &integrator),
                          CONTACT_ERROR_BACKEND, {"without LLVM", "backend=interpreter"}));
}

}  // namespace
}  // namespace contact::testing
