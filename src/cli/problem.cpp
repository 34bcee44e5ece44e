#include "problem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "errors.hpp"
#include "method_options.hpp"
#include "values.hpp"

namespace cli {
namespace {

using Tables = std::map<std::string, Points>;

constexpr const char* kHowToFreeN =
    R"(For a parameter called n, name the positions yourself, as in "positions x; H = p_x^2/2 + x^n")";

// Of names that differ only in a number, such as x1 to x10000, keeps the one with the largest.
std::map<std::string, std::string> highest_numbered(const std::vector<std::string>& names) {
  constexpr const char* kDigits = "0123456789";
  std::map<std::string, std::string> highest;
  for (const std::string& name : names) {
    const std::size_t first = name.find_first_of(kDigits);
    std::string family = name;
    if (first != std::string::npos && name[first] != '0') {
      family.replace(first, name.find_first_not_of(kDigits, first) - first, "1");
    }
    std::string& kept = highest[family];
    if (name.size() > kept.size() || (name.size() == kept.size() && name > kept)) kept = name;
  }
  return highest;
}

// The least n that has all the variables of a start. Read as a formula, a name such as p4 tells the n that it needs.
std::int64_t dimension_of(const std::vector<std::string>& names) {
  std::int64_t n = 1;
  for (const auto& [family, name] : highest_numbered(names)) {
    try {
      n = std::max(n, contact::Hamiltonian::parse(name.substr(0, name.find('\''))).dimension());
    } catch (const contact::Error& error) {
      if (error.status() != CONTACT_ERROR_FORMULA) throw;  // otherwise set_start says that the name is no variable
    }
  }
  return n;
}

// A constant that gives the length of an array must be known when the model is read. The library passes over any other.
std::string size_options(const Arguments& arguments) {
  constexpr double kLargestSize = 1e6;
  std::string options;
  for (const auto& [name, text] : to_assignments("--set", arguments.set)) {
    if (name.find_first_of("[]()\" ") != std::string::npos) continue;
    const double value = to_number("--set " + name, text);
    if (value < 0 || value > kLargestSize || value != std::floor(value)) continue;
    options += fmt::format(" size.{}={}", name, static_cast<std::int64_t>(value));
  }
  return options;
}

contact::Hamiltonian parse_model(const Arguments& arguments, const std::string& options) {
  try {
    return contact::Hamiltonian::parse(arguments.formula, options);
  } catch (const contact::Error& error) {
    if (std::error_code none; !arguments.model && std::filesystem::is_regular_file(arguments.formula, none)) {
      throw BadInput("{0} is a file, and no formula; give --model {0}", arguments.formula);
    }
    if (!arguments.model || error.status() == CONTACT_ERROR_OPTION) throw;
    // The name of the file takes the place of the first word in "model, line 3, column 5: ...".
    const std::string_view message = error.what();
    const std::size_t word = message.find_first_of(", ");
    const bool has_place = message.find(", line ") == word || message.find(", column ") == word;
    const std::string rest =
        has_place && word != std::string_view::npos ? error.what() + word : ": " + std::string(message);
    throw contact::Error(error.status(), (*arguments.model + rest).c_str());
  }
}

contact::Integrator make_integrator(const Arguments& arguments, const Tables& tables, std::int64_t least_n,
                                    const std::string& tolerance) {
  MethodOptions options = sort_options(arguments.options);
  options.of_formula +=
      arguments.n ? fmt::format("n={}", to_number("--n", *arguments.n)) : fmt::format("min_n={}", least_n);
  options.of_formula += size_options(arguments);
  for (const auto& table : tables) options.of_formula += (&table == &*tables.begin() ? " tables=" : ";") + table.first;
  if (!tolerance.empty()) options.of_integrator += "tolerance=" + tolerance;
  contact::Hamiltonian hamiltonian = parse_model(arguments, options.of_formula);
  for (const auto& [name, points] : tables) {
    try {
      hamiltonian.add_table(name, points.arguments, points.values);
    } catch (const contact::Error& error) {
      throw BadInput("--table: {}", error.what());
    }
  }
  return contact::Integrator(hamiltonian, options.of_integrator);
}

// With no sum and no index in the formula, n is more likely meant as a parameter, as in Lane-Emden's x^n.
std::string note_on_n(const std::string& formula, std::int64_t n) {
  if (formula.find_first_of(":[") != std::string::npos) {
    return fmt::format("note: n = {}, the least that fits; give --n for another", n);
  }
  return fmt::format("note: n = {}, since n is the number of positions. {}", n, kHowToFreeN);
}

void set_parameter(contact::Integrator& integrator, const Assignment& given) {
  const double value = to_number("--set " + given.name, given.value);
  try {
    integrator.set_parameter(given.name, value);
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_PARAMETER) throw;
    if (given.name == "n" && has_name(integrator, "used", "n")) {
      throw BadInput("--set: n is the number of positions; give --n. {}", kHowToFreeN);
    }
    if (given.name != "t" && objection_to_start(integrator, {given.name})) throw;
    throw BadInput("--set: {} is a variable, not a parameter; give it with --start", given.name);
  }
}

Start to_start(const std::vector<Assignment>& assignments) {
  Start start;
  for (const auto& [name, text] : assignments) {
    const double value = to_number("--start " + name, text);
    if (name == "t") {
      start.t = value;
      continue;
    }
    start.names.append(start.values.empty() ? "" : ";").append(name);
    start.values.push_back(value);
  }
  return start;
}

}  // namespace

Problem make_problem(const Arguments& arguments, const std::string& tolerance, Console& console,
                     const FurtherNames& further_names) {
  const std::vector<Assignment> start = to_assignments("--start", arguments.start);
  const std::vector<Assignment> parameters = to_assignments("--set", arguments.set);
  std::vector<std::string> names;
  for (const Assignment& given : to_assignments("--vary", arguments.vary)) names.push_back(given.name);
  for (const Assignment& given : start) names.push_back(given.name);
  Tables tables;
  for (const auto& [name, path] : to_files("--table", arguments.tables)) tables[name] = read_points(TextFile(path));

  contact::Integrator integrator = make_integrator(arguments, tables, dimension_of(names), tolerance);
  if (further_names) names = further_names(integrator);
  const bool is_n_open = !arguments.n && has_name(integrator, "used", "n");
  if (const std::int64_t n = is_n_open ? dimension_of(names) : 1; n > integrator.dimension()) {
    integrator = make_integrator(arguments, tables, n, tolerance);
  }
  for (const Assignment& given : parameters) set_parameter(integrator, given);
  if (is_n_open) console.tell(note_on_n(arguments.formula, integrator.dimension()));
  integrator.set_state(0, std::vector<double>(static_cast<std::size_t>(2 * integrator.dimension() + 1)));
  return {std::move(integrator), to_start(start), std::move(tables)};
}

// Taking no steps makes the library check the parameters.
void set_start(contact::Integrator& integrator, const Start& start) {
  try {
    integrator.step(1, 0);
    integrator.set_start(start.t, start.names, start.values);
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_PARAMETER) {
      throw BadInput("{}. To set a parameter, give --set NAME=VALUE", error.what());
    }
    if (error.status() != CONTACT_ERROR_ARGUMENT || is_of_the_values(error)) throw;
    throw BadInput("--start: {}", error.what());
  }
}

bool is_of_the_values(const contact::Error& error) {
  return std::string_view(error.what()).find("at the start") != std::string_view::npos;
}

// A velocity is tried as its position, since its momentum may need parameters and positions that are not set yet.
std::optional<std::string> objection_to_start(contact::Integrator& integrator, const std::vector<std::string>& names) {
  std::set<std::string> variables;
  for (std::string name : names) {
    if (const std::size_t prime = name.find('\''); prime != std::string::npos) name.erase(prime, 1);
    variables.insert(std::move(name));
  }
  try {
    integrator.set_start(0, fmt::to_string(fmt::join(variables, ";")), std::vector<double>(variables.size(), 1));
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_ARGUMENT && !is_of_the_values(error)) return error.what();
  }
  return std::nullopt;
}

bool has_name(const contact::Integrator& integrator, const std::string& kind, std::string_view name) {
  const std::vector<std::string> names = integrator.names(kind);
  return std::any_of(names.begin(), names.end(),
                     [name](std::string_view other) { return other.substr(0, other.find('[')) == name; });
}

}  // namespace cli
