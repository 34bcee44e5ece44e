#include "problem.hpp"

#include <algorithm>
#include <cmath>

#include "dimension.hpp"
#include "errors.hpp"
#include "values.hpp"

namespace cli {
namespace {

std::int64_t dimension_of(const Arguments& arguments, const std::vector<Assignment>& start) {
  if (arguments.n) {
    const double n = to_number("--n", *arguments.n);
    if (n < 1 || n > kMaxDimension || n != std::floor(n)) {
      throw BadInput("--n is {}, but it must be a whole number from 1 to {}", *arguments.n, kMaxDimension);
    }
    return static_cast<std::int64_t>(n);
  }
  // Where the formula fixes n, a higher index in the start is a mistake.
  std::int64_t least = 1;
  if (uses_n(arguments.formula)) {
    for (const Assignment& given : start) least = std::max(least, index_of(given.name).value_or(1));
  }
  return find_dimension(arguments.formula, std::min(least, kMaxDimension));
}

// The library takes some options with the formula, and the others with the integrator.
contact::Integrator make_integrator(const Arguments& arguments, std::int64_t n, std::string tolerance) {
  std::string of_formula;
  std::string of_integrator;
  for (const auto& [key, value] : to_assignments("--options", arguments.options)) {
    const bool is_of_integrator =
        key == "order" || key == "scheme" || key == "split" || key == "sums" || key == "backend";
    if (key == "tolerance") {
      tolerance = value;
      continue;
    }
    (is_of_integrator ? of_integrator : of_formula) += fmt::format("{}={} ", key, value);
  }
  if (!tolerance.empty()) of_integrator += "tolerance=" + tolerance;
  contact::Hamiltonian hamiltonian(n);
  try {
    hamiltonian.add_formula(arguments.formula, of_formula);
  } catch (const contact::Error& error) {
    if (std::string_view(error.what()).rfind("unknown option", 0) != 0) throw;
    throw BadInput("{}. Those of the whole method are order, scheme, split, sums, backend, tolerance", error.what());
  }
  return contact::Integrator(hamiltonian, of_integrator);
}

// In the state, or none if the name is not of it.
std::optional<std::size_t> place_of(std::string_view name, std::int64_t n) {
  if (name == "u") return n;
  const std::optional<std::int64_t> index = n == 1 && (name == "x" || name == "p") ? 1 : index_of(name);
  if (!index || *index > n) return std::nullopt;
  return name.front() == 'x' ? *index - 1 : n + *index;
}

void set_parameters(contact::Integrator& integrator, const std::vector<Assignment>& parameters) {
  for (const auto& [name, value] : parameters) {
    if (name == "n") throw BadInput("--set: n is the number of positions; give --n, or name the parameter otherwise");
    if (name == "t" || place_of(name, integrator.dimension())) {
      throw BadInput("--set: {} is a variable, not a parameter; give it with --start", name);
    }
    integrator.set_parameter(name, to_number("--set " + name, value));
  }
}

void set_start(Problem& problem, const std::vector<Assignment>& start) {
  const std::int64_t n = problem.integrator.dimension();
  std::vector<double> state(static_cast<std::size_t>(2 * n + 1));
  std::vector<bool> is_given(state.size());
  for (const auto& [name, value] : start) {
    if (name == "t") {
      problem.t = to_number("--start t", value);
      continue;
    }
    const std::optional<std::size_t> place = place_of(name, n);
    if (!place) {
      throw BadInput(R"(--start: "{}" is not a variable; they are t, {}. Parameters go in --set)", name,
                     n == 1 ? "x, u and p" : fmt::format("x1 to x{0}, u, and p1 to p{0}", n));
    }
    if (is_given[*place]) throw BadInput("--start: {} is given twice", name);
    is_given[*place] = true;
    state[*place] = to_number("--start " + name, value);
  }
  problem.integrator.set_state(problem.t, state);
}

}  // namespace

Problem make_problem(const Arguments& arguments, const std::string& tolerance, Console& console) {
  const std::vector<Assignment> start = to_assignments("--start", arguments.start);
  const std::vector<Assignment> parameters = to_assignments("--set", arguments.set);
  const std::int64_t n = dimension_of(arguments, start);
  Problem problem{make_integrator(arguments, n, tolerance), 0};
  set_parameters(problem.integrator, parameters);
  if (!arguments.n && uses_n(arguments.formula)) {
    console.tell(fmt::format("note: n = {}, the least that fits; give --n for another", n));
  }
  set_start(problem, start);
  return problem;
}

}  // namespace cli
