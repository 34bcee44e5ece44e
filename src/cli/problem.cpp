#include "problem.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "errors.hpp"
#include "method_options.hpp"
#include "values.hpp"

namespace cli {
namespace {

// The least n that has all the variables of the start. Read as a formula, a name such as p4 tells the n that it needs.
std::int64_t dimension_of_start(const std::vector<Assignment>& start) {
  std::int64_t n = 1;
  for (const Assignment& given : start) {
    try {
      n = std::max(n, contact::Hamiltonian::parse(given.name).dimension());
    } catch (const contact::Error& error) {
      if (error.status() != CONTACT_ERROR_FORMULA) throw;  // otherwise set_start says that the name is no variable
    }
  }
  return n;
}

contact::Integrator make_integrator(const Arguments& arguments, const std::vector<Assignment>& start,
                                    const std::string& tolerance) {
  MethodOptions options = sort_options(arguments.options);
  options.of_formula += arguments.n ? fmt::format("n={}", to_number("--n", *arguments.n))
                                    : fmt::format("min_n={}", dimension_of_start(start));
  if (!tolerance.empty()) options.of_integrator += "tolerance=" + tolerance;
  return contact::Integrator(contact::Hamiltonian::parse(arguments.formula, options.of_formula), options.of_integrator);
}

// Finds the place of a variable in the state by its name.
class Places {
 public:
  explicit Places(const contact::Integrator& integrator) : variables_(integrator.names("variables")) {
    for (std::size_t place = 0; place < variables_.size(); ++place) places_.emplace(variables_[place], place);
  }
  Places(const Places&) = delete;
  Places& operator=(const Places&) = delete;

  // The variable x2 may also be written x[2]. With n = 1, x may also be written x1 or x[1].
  std::optional<std::size_t> of(std::string name) const {
    if (name.size() > 3 && name[1] == '[' && name.back() == ']') name = name[0] + name.substr(2, name.size() - 3);
    if (variables_.size() == 3 && (name == "x1" || name == "p1")) name.pop_back();
    const auto found = places_.find(name);
    return found == places_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::vector<std::string> variables_;
  std::unordered_map<std::string_view, std::size_t> places_;
};

void set_parameters(contact::Integrator& integrator, const Places& places, const std::vector<Assignment>& parameters) {
  for (const auto& [name, value] : parameters) {
    if (name == "n") throw BadInput("--set: n is the number of positions; give --n, or name the parameter otherwise");
    if (name == "t" || places.of(name)) {
      throw BadInput("--set: {} is a variable, not a parameter; give it with --start", name);
    }
    integrator.set_parameter(name, to_number("--set " + name, value));
  }
}

void set_start(Problem& problem, const Places& places, const std::vector<Assignment>& start) {
  const std::int64_t n = problem.integrator.dimension();
  std::vector<double> state(static_cast<std::size_t>(2 * n + 1));
  std::vector<bool> is_given(state.size());
  for (const auto& [name, value] : start) {
    if (name == "t") {
      problem.t = to_number("--start t", value);
      continue;
    }
    const std::optional<std::size_t> place = places.of(name);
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
  Problem problem{make_integrator(arguments, start, tolerance), 0};
  const Places places(problem.integrator);
  set_parameters(problem.integrator, places, parameters);
  if (!arguments.n && has_name(problem.integrator, "used", "n")) {
    console.tell(
        fmt::format("note: n = {}, the least that fits; give --n for another", problem.integrator.dimension()));
  }
  set_start(problem, places, start);
  return problem;
}

bool has_name(const contact::Integrator& integrator, const std::string& kind, std::string_view name) {
  const std::vector<std::string> names = integrator.names(kind);
  return std::any_of(names.begin(), names.end(),
                     [name](std::string_view other) { return other.substr(0, other.find('[')) == name; });
}

}  // namespace cli
