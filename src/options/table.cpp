#include "options/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <memory>

#include "backend/execute/kernel.hpp"
#include "error/error.hpp"
#include "geometry/states.hpp"
#include "lifts/named_lifts.hpp"
#include "schemes/gadgets.hpp"
#include "schemes/scheme.hpp"

namespace contact {
namespace {

OptionValues scheme_values() {
  std::vector<std::pair<std::string, std::any>> words;
  for (const Scheme& scheme : all_schemes()) words.emplace_back(scheme.name, &scheme);
  return one_of(std::move(words));
}

OptionValues lift_values() {
  std::vector<std::pair<std::string, std::any>> words;
  for (const NamedLift& lift : kNamedLifts) {
    if (lift.is_offered) words.emplace_back(lift.name, lift.method);
  }
  return one_of(std::move(words));
}

// Above the limit, the change to powers of the variables loses more digits than the degree gains.
OptionValues degree_values() {
  static constexpr std::size_t kLimit = 64;
  return {whole_number(1, kLimit).description, [](std::string_view key, std::string_view text) {
            std::any meaning = whole_number(1).read(key, text);
            if (std::any_cast<std::size_t>(meaning) <= kLimit) return meaning;
            throw Error(CONTACT_ERROR_LIMIT,
                        "degree={} is above the limit of {} for a surrogate; use a smaller box instead",
                        std::any_cast<std::size_t>(meaning), kLimit);
          }};
}

OptionValues tolerance_values() {
  const std::string description =
      fmt::format("auto, or a number below 1 and at least {}, which is round-off", kLeastTolerance);
  const OptionValues numbers = real_number(kLeastTolerance, std::nextafter(1.0, 0));
  return {description, [description, numbers](std::string_view key, std::string_view text) -> std::any {
            if (text == "auto") return StepTolerance{true, 0};
            try {
              return StepTolerance{false, std::any_cast<double>(numbers.read(key, text))};
            } catch (const Error&) {
              throw Error(CONTACT_ERROR_OPTION, "the option {} takes {}; not \"{}\"", key, description, excerpt(text));
            }
          }};
}

template <class Value>
Option::Default by_default(const Value& value) {
  return {fmt::format("{}", value), true};
}

Option::Default if_absent(std::string what_happens) { return {std::move(what_happens), false}; }

// A checkpoint stores the options of an integrator in the order of these rows, and messages list them so.
std::vector<Option> make_option_table() {
  using Of = OptionsOf;
  constexpr auto kShapesPlan = Option::Plan::shaped;
  constexpr auto kKeepsPlan = Option::Plan::unchanged;
  const OptionValues substeps = whole_number(1, 1000);
  // clang-format off
  return {
      // ---- Pieces
      {"lift", {Of::piece, Of::function}, lift_values(), if_absent("the library chooses"), kShapesPlan,
       "The numerical method for the piece. symplectic_euler and verlet need a piece that is free of u, gauss takes "
       "any piece, and the others need one that is affine in p."},
      {"substeps", {Of::piece, Of::function}, substeps,
       if_absent(fmt::format("1, or {} for adams, which needs at least {}", kAdamsSubsteps, kMinAdamsSubsteps)),
       kShapesPlan, "The number of steps that the lift or the gadget takes each time that the piece is run.",
       {"lift", "gadget"}},
      {"jacobian", {Of::piece, Of::function}, one_of({{"forward", Route::forward}, {"adjoint", Route::adjoint}}),
       by_default("forward"), kShapesPlan,
       "How the lifts euler, rk4, adams and dop853 find the derivative of their step. Both ways agree to round-off.",
       {"lift"}},
      {"rtol", {Of::piece, Of::function}, real_number(1e-15, 1), by_default(Tolerance().relative), kShapesPlan,
       "The relative tolerance of lift=dop853.", {"lift"}},
      {"atol", {Of::piece, Of::function}, real_number(0, 1e300), by_default(Tolerance().absolute), kShapesPlan,
       "The absolute tolerance of lift=dop853. It has the units of x and u, so give it if those are far from 1.",
       {"lift"}},
      {"gadget", {Of::piece},
       one_of({{"basic", Gadget::basic}, {"symmetric", Gadget::symmetric}, {"yoshida", Gadget::yoshida},
               {"conjugate", Gadget::conjugate}}),
       if_absent("none"), kShapesPlan,
       "Runs the piece by the construction of Kevrekidis's paper, which builds it from brackets of simpler flows."},
      {"surrogate", {Of::piece, Of::approximation},
       one_of({{"chebyshev", Basis::chebyshev}, {"bernstein", Basis::bernstein}}), if_absent("none"), kShapesPlan,
       "Replaces the terms that a gadget cannot run by polynomials. It needs a degree and a box."},
      {"degree", {Of::piece, Of::approximation}, degree_values(), if_absent("none"), kShapesPlan,
       "The degree of the surrogate in each variable.", {"surrogate"}},
      {"box", {Of::piece, Of::approximation}, finite_interval(), if_absent("none"), kShapesPlan,
       "The range of each variable of the surrogate. A step that leaves the box fails.", {"surrogate"}},
      {"box.VARIABLE", {Of::piece, Of::approximation}, finite_interval(), if_absent("the value of box"), kShapesPlan,
       "The range of one variable, as in box.u=0:1 or box.p2=-3:3.", {"surrogate"}},

      // ---- Models
      {"n", {Of::model}, whole_number(1, kMaxDimension), if_absent("the least with which the formula can be read"),
       kShapesPlan, "The number of positions."},
      {"min_n", {Of::model}, whole_number(1, kMaxDimension), by_default(1), kShapesPlan,
       "The least number of positions for a formula that uses n. Any other formula fixes that number by itself."},
      {"size.NAME", {Of::model}, whole_number(0, kMaxDimension), if_absent("the value that the model gives"),
       kShapesPlan,
       "The value of a name from which the model computes a range or an index, as in size.N=50. It has no effect on "
       "any other name."},
      {"tables", {Of::model}, any_text("NAME;NAME..."), if_absent("none"), kShapesPlan,
       "The tables that the text calls. Give each its points afterwards, with contact_hamiltonian_add_table."},

      // ---- The user's own code
      {"order", {Of::method}, whole_number(1, 100), if_absent("none: it must be given"), kShapesPlan,
       "The order of your method."},
      {"symmetric", {Of::method}, yes_or_no(), by_default("no"), kShapesPlan,
       "Whether a step of -h undoes a step of h, so that schemes can raise the order."},
      {"substeps", {Of::method}, substeps, by_default(1), kShapesPlan,
       "The number of steps that your method takes each time that the piece is run."},
      {"prolonged", {Of::flow}, yes_or_no(), by_default("no"), kShapesPlan,
       "Whether the H of your flow is affine in p, so that the flow may cross poles of p."},
      {"thread_safe", {Of::function, Of::method, Of::flow}, yes_or_no(), by_default("no"), kKeepsPlan,
       "Whether several threads may call your code at once. It changes no result."},

      // ---- Integrators and ensembles
      {"order", {Of::integrator}, one_of({{"1", 1}, {"2", 2}, {"4", 4}, {"6", 6}, {"8", 8}, {"10", 10},
                                          {"12", 12}, {"14", 14}, {"16", 16}}),
       if_absent(fmt::format("{0} at a fixed step. With a tolerance it is {1} for collocation, and for a splitting {0}, "
                             "or {2} if the tolerance is below {3}. A lift or a gadget may lower it",
                             kDefaultOrder, kHighestOrder, kHighOrder, kNeedsHighOrder)),
       kShapesPlan, "Takes the best scheme of at least this order."},
      {"scheme", {Of::integrator}, scheme_values(), if_absent("the best of its order"), kShapesPlan,
       "Takes the splitting or the collocation scheme of this name. It must reach the order, if that is given too."},
      {"split", {Of::integrator}, one_of({{"auto", Splitting::automatic}, {"given", Splitting::as_given}}),
       by_default("auto"), kShapesPlan,
       "With auto, the library regroups all terms into pieces. With given, each formula or callback that you added is "
       "one piece, and the first is the outermost."},
      {"sums", {Of::integrator},
       one_of({{"auto", SumsAs::automatic}, {"loop", SumsAs::loops}, {"unroll", SumsAs::written_out}}),
       by_default("auto"), kShapesPlan,
       "With loop, sums stay loops. With unroll, they are written out term by term. With auto, their size decides."},
      {"backend", {Of::integrator, Of::loaded_integrator, Of::loaded_ensemble},
       one_of({{"auto", Backend::automatic}, {"jit", Backend::jit}, {"interpreter", Backend::interpreter}}),
       by_default("auto"), kKeepsPlan,
       "With jit, the step is compiled to machine code. With auto, it is compiled if that is possible and quick, and "
       "is interpreted otherwise."},
      {"tolerance", {Of::integrator}, tolerance_values(), if_absent("steps of a fixed size"), kShapesPlan,
       "The run chooses its own steps, and keeps the relative error of each component in each step within this. The "
       "value auto is near round-off, unless the order is low."},
      {"threads", {Of::ensemble, Of::loaded_ensemble}, whole_number(1, kMaxThreads),
       if_absent("OpenMP's number, or 1 with a callback that is not thread-safe"), kKeepsPlan,
       "The most threads that the ensemble uses."},

      // ---- Watching and studying a run
      {"direction", {Of::event},
       one_of({{"any", ZerosOf::any}, {"rising", ZerosOf::rising}, {"falling", ZerosOf::falling}}), by_default("any"),
       kKeepsPlan, "How the formula must pass through zero as t increases."},
      {"stop", {Of::event}, yes_or_no(), by_default("no"), kKeepsPlan,
       "Whether the call ends at the zero, with CONTACT_STOPPED. The next call goes on from there. A member of an "
       "ensemble stays there."},
      {"at_start", {Of::event}, yes_or_no(), by_default("yes"), kKeepsPlan,
       "Whether a zero at the starting state counts."},
      {"log", {Of::event}, quoted_text("\"FORMULA; FORMULA...\""), if_absent("the state"), kKeepsPlan,
       "The formulas whose values are logged at each zero."},
      {"every", {Of::progress}, whole_number(1), if_absent("about ten calls a second"), kKeepsPlan,
       "The number of steps between calls."},
      {"parameters", {Of::tracking}, any_text("NAME;NAME..."), if_absent("none"), kKeepsPlan,
       "The parameters for which a tracked Jacobian has further columns."},
      {"variables", {Of::tracking}, one_of({{"all", VariablesOf::all}, {"physical", VariablesOf::physical}}),
       by_default("all"), kKeepsPlan,
       "The variables whose Lyapunov exponents are tracked. The physical variables are x and u if H is affine in p, "
       "x and p if u does not act back on them, and otherwise all."},
      {"count", {Of::tracking}, whole_number(1), if_absent("one for each variable"), kKeepsPlan,
       "How many Lyapunov exponents are tracked, from the largest down."},
      {"after", {Of::tracking}, finite_number(), if_absent("from the start"), kKeepsPlan,
       "The time from which the Lyapunov exponents are summed, so that a transient does not count."},
      // The finer run that checks a trial takes twice as many steps, and a double counts exactly up to 2^53.
      {"max_steps", {Of::step_choice}, whole_number(1, std::int64_t{1} << 52U),
       if_absent("no limit for variable steps; for a fixed step about 1e7 for a small system, and at least 1e5"),
       kKeepsPlan, "The most steps that the run may need."},
      {"through", {Of::modified_hamiltonian}, whole_number(0, 10), by_default(4), kKeepsPlan,
       "The last power of the step size in the series."},
      {"step", {Of::modified_hamiltonian}, any_text("a name that H does not use"), by_default("h"), kKeepsPlan,
       "The name of the step size in the formula."},
  };
  // clang-format on
}

}  // namespace

bool Option::applies_to(OptionsOf owner) const {
  if (std::find(owners.begin(), owners.end(), owner) != owners.end()) return true;
  const std::optional<OptionsOf> included = owner_of(owner).includes;
  return included && applies_to(*included);
}

std::string Option::explanation() const {
  return needs.empty() ? std::string(help) : fmt::format("{} It needs the option {}.", help, fmt::join(needs, " or "));
}

const std::vector<Option>& option_table() {
  // Listing the schemes computes their weights, once and for all. That must not depend on how the first caller rounds.
  static const std::vector<Option> table = [] {
    std::fenv_t of_caller{};
    std::fegetenv(&of_caller);
    const std::unique_ptr<const std::fenv_t, int (*)(const std::fenv_t*)> restored(&of_caller, std::fesetenv);
    std::fesetenv(FE_DFL_ENV);
    return make_option_table();
  }();
  return table;
}

}  // namespace contact
