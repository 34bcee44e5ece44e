#include <fmt/core.h>

#include <algorithm>

#include "commands.hpp"
#include "problem.hpp"

namespace cli {
namespace {

// A larger system is shown by the ends of x and of p, and by the beginning of each long rate.
constexpr std::size_t kMostShownWhole = 12;
constexpr std::size_t kShownFirst = 2;
constexpr std::size_t kLongestRate = 200;

std::string equation(std::string_view name, std::string_view rate, bool is_abridged) {
  rate.remove_prefix(std::min(rate.find_first_not_of(' '), rate.size()));
  const std::size_t cut = is_abridged ? rate.find(' ', kLongestRate) : std::string_view::npos;
  return fmt::format("{}' = {}{}\n", name, rate.substr(0, cut), cut == std::string_view::npos ? "" : " ...");
}

std::string equations(const std::string& formula, const contact::Integrator& integrator) {
  const std::int64_t dimension = integrator.dimension();
  const auto n = static_cast<std::size_t>(dimension);
  const bool is_abridged = n > kMostShownWhole;
  const std::vector<std::string> names = integrator.names("variables");
  const std::string field = contact::derive(dimension, "vector_field", formula);
  std::string text;
  std::string_view rates = field;
  for (std::size_t place = 0; place < names.size(); ++place) {
    const std::string_view rate = rates.substr(0, rates.find(';'));
    rates.remove_prefix(std::min(rate.size() + 1, rates.size()));
    const std::size_t i = place % (n + 1);
    if (!is_abridged || i < kShownFirst || i + 1 >= n) {
      text += equation(names[place], rate, is_abridged);
    } else if (i == kShownFirst) {
      text += "...\n";
    }
  }
  // [1, H] = -H_u
  return text + equation("log_conformal", contact::derive(dimension, "bracket", "1;" + formula), is_abridged);
}

}  // namespace

void explain(const Arguments& arguments, Console& console) {
  const Problem problem = make_problem(arguments, "", console);
  try {
    console.print(equations(arguments.formula, problem.integrator) + "\n");
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_LIMIT) throw;
    console.tell(fmt::format("note: the equations are left out: {}", error.what()));
  }
  console.print(problem.integrator.describe());
}

}  // namespace cli
