#include "formula/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>
#include <map>
#include <numeric>

#include "error/text.hpp"
#include "formula/function_names.hpp"
#include "formula/statements.hpp"

namespace contact {
namespace {

constexpr std::size_t kLongestCompared = 40;  // A longer name is no slip for anything.

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// The least number of letters to add, drop or change, or of pairs to swap, that turns a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(d[0].begin(), d[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    d[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool are_swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (are_swapped) d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[a.size()][b.size()];
}

// Up to four of the names that are nearest to this one, if any is near enough to have been meant.
std::vector<std::string_view> nearest_names(std::string_view name, const std::vector<std::string_view>& names) {
  constexpr std::size_t kMostNamed = 4;
  std::multimap<std::size_t, std::string_view> near;
  for (const std::string_view other : names) {
    if (std::max(name.size(), other.size()) > kLongestCompared) continue;
    const std::size_t distance = edit_distance(lower_case(name), lower_case(other));
    if (2 * distance < std::max(name.size(), other.size()) && distance <= 2) near.emplace(distance, other);
  }
  std::vector<std::string_view> nearest;
  for (const auto& [distance, other] : near) {
    if (distance == near.begin()->first && nearest.size() < kMostNamed) nearest.push_back(other);
  }
  return nearest;
}

std::vector<std::string_view> known_functions(const Vocabulary& vocabulary) {
  std::vector<std::string_view> known;
  known.reserve(vocabulary.functions.size());
  for (const auto& own : vocabulary.functions) known.emplace_back(own.first);
  for (const Elementary function : elementary_functions()) {
    if (rules_of(function).naming != FunctionRules::Naming::internal) known.push_back(rules_of(function).name);
  }
  known.insert(known.end(), {"sum", "mod"});
  return known;
}

bool is_greek(std::string_view name) {
  return is_one_of(lower_case(name), {"alpha", "beta",  "gamma", "delta",  "epsilon", "eps", "zeta", "eta",
                                      "theta", "iota",  "kappa", "lambda", "mu",      "nu",  "xi",   "pi",
                                      "rho",   "sigma", "tau",   "phi",    "chi",     "psi", "omega"});
}

// Whether this could be the name of a coefficient: one letter of any alphabet, or a Greek one that is spelt out.
bool is_like_coefficient(std::string_view name) {
  const std::optional<Character> first = first_character(name);
  return (first && first->bytes == name.size()) || is_greek(name);
}

const Positions* positions_called(std::string_view name, const Vocabulary& vocabulary) {
  const auto found = std::find_if(vocabulary.positions.begin(), vocabulary.positions.end(),
                                  [name](const Positions& named) { return named.name == name; });
  return found == vocabulary.positions.end() ? nullptr : &*found;
}

bool is_variable(std::string_view name, const Vocabulary& vocabulary) {
  if (name == "u" || name == "t") return true;
  if (!vocabulary.positions.empty()) {
    const Positions* named = positions_called(name.substr(name.substr(0, 2) == "p_" ? 2 : 0), vocabulary);
    return named != nullptr && !named->is_array;
  }
  const bool has_number = name.size() > 1 && name[1] != '0';
  return (name.front() == 'x' || name.front() == 'p') && has_number == (vocabulary.n > 1) &&
         name.find_first_not_of("123456789", 1) == std::string_view::npos;
}

// The name as a product of variables with perhaps a coefficient before them, such as γ*u for γu, or "" if it is none.
std::string as_product(std::string_view name, const Graph& graph) {
  if (name.size() > kLongestCompared || is_greek(name) || is_one_of(name, {"dt", "dx", "dp", "du"})) return "";
  std::string variables;
  for (std::size_t cut = name.size(); cut-- > 1;) {
    if (!is_variable(name.substr(cut), graph.vocabulary())) continue;
    variables.insert(0, fmt::format("*{}", name.substr(cut)));
    name = name.substr(0, cut);
    if (is_like_coefficient(name) || is_variable(name, graph.vocabulary()) ||
        graph.parameter_indices().count(std::string(name)) != 0) {
      return std::string(name) + variables;
    }
  }
  return "";
}

std::string advice_with_plain_names(std::string_view name, std::size_t n) {
  const auto variable = [n](std::string_view what, char letter) {
    return n == 1 ? fmt::format("if you meant the {}, write {}", what, letter)
                  : fmt::format("if you meant a {0}, write {1}1 to {1}{2}", what, letter, n);
  };
  const std::string_view stem = name.substr(0, std::min(name.find_first_of("0123456789_["), name.find("\xE2\x82")));
  if (is_one_of(stem, {"x", "X", "q", "Q", "y"})) return variable("position", 'x');
  if (is_one_of(stem, {"p", "P"})) return variable("momentum", 'p');
  if (stem == "v")
    return variable("momentum", 'p') + (n == 1 ? ", and for the velocity x'" : ", and for a velocity x1'");
  if (is_one_of(stem, {"u", "U", "s", "S", "z"})) return "if you meant the action variable, write u";
  return name == "N" ? "if you meant the dimension, write n" : "";
}

std::string advice_with_own_names(std::string_view name, const Vocabulary& vocabulary) {
  const std::string_view stem = name.substr(0, name.find('['));
  for (const Positions& named : vocabulary.positions) {
    const std::string& x = named.name;
    const std::string_view index = named.is_array ? "[...]" : "";
    if (stem == "p" || stem == "p" + x || stem == "P_" + x) {
      return fmt::format("if you meant the momentum of {}, write {}{}", x, named.momentum(), index);
    }
    if (is_one_of(stem, {x + "dot", x + "_dot", "d" + x, "v" + x, "v_" + x, x + "\u0307"})) {
      return fmt::format("if you meant the velocity of {0}, write {0}'{1}", x, index);
    }
    const std::size_t digits = stem.find_last_not_of("0123456789") + 1;
    for (const std::string& array : {x, named.momentum()}) {
      if (named.is_array && digits < stem.size() && is_one_of(stem.substr(0, digits), {array, array + "_"})) {
        return fmt::format("if you meant an element of {0}, write {0}[{1}]", array, stem.substr(digits));
      }
    }
  }
  return is_one_of(name, {"U", "s", "S", "z"}) ? "if you meant the action variable, write u" : "";
}

}  // namespace

std::string product_readings(std::string_view first, std::string_view second, bool divides) {
  if (!divides) return fmt::format(R"("{}*{}")", first, second);
  return fmt::format(R"x("/({0}*{1})" to divide by both, or "/{0}*{1}" to divide by {0} alone)x", first, second);
}

std::string advice_on_juxtaposition(const Juxtaposition& found) {
  const std::string others = fmt::format("{}", fmt::join(found.others, "*"));
  std::string product = "write " + product_readings(found.first, others, found.divides);
  if (found.exponent.empty() || found.exponent.size() > found.first.size()) return product;
  return fmt::format(R"x({}, or "{}({}*{})" if all of that is the exponent)x", product,
                     found.first.substr(0, found.first.size() - found.exponent.size()), found.exponent, others);
}

std::string advice_on_function(std::string_view name, const std::string& product, const Vocabulary& vocabulary) {
  const std::string or_product = product.empty() ? "" : ". For a product, write " + product;
  const Positions* named = positions_called(name, vocabulary);
  if (named != nullptr ? named->is_array : vocabulary.positions.empty() && is_one_of(name, {"x", "p"})) {
    return fmt::format(R"(for an element write "{0}[...]", and for {0}(t) just "{0}"{1})", name, or_product);
  }
  if (named != nullptr || name == "u") return fmt::format(R"(for {0}(t) write just "{0}"{1})", name, or_product);

  std::vector<std::string> guesses;
  const std::vector<std::string_view> known = known_functions(vocabulary);
  const std::vector<std::string_view> nearest = nearest_names(name, known);
  if (!nearest.empty()) guesses.push_back(fmt::format("{}", fmt::join(nearest, " or ")));
  for (std::size_t cut = 1; cut < std::min(name.size(), kLongestCompared); ++cut) {
    if (!is_reserved_function(name.substr(cut)) || !is_like_coefficient(name.substr(0, cut))) continue;
    guesses.push_back(fmt::format("\"{}*{}(...)\"", name.substr(0, cut), name.substr(cut)));
  }
  if (!guesses.empty()) {
    return fmt::format("if you meant another, write {}{}", fmt::join(guesses, ", or "), or_product);
  }
  const std::string how = fmt::format(R"(A function of your own is defined in a model, as in "{}(a) = a^2", or by a )"
                                      "table. The known functions are {}",
                                      excerpt(name), excerpt(fmt::format("{}", fmt::join(known, ", ")), 600));
  if (product.empty()) return "check its spelling. " + how;
  return fmt::format("{} write {}. {}", is_like_coefficient(name) ? "for a product," : "if it is a factor,", product,
                     how);
}

std::string counted_arguments(std::size_t count) {
  if (count == 1) return "one argument";
  return count == 2 ? "two arguments" : fmt::format("{} arguments", count);
}

std::string advice_on_arguments(const FunctionRules& function) {
  if (function.name == "atan") return "; for the angle of the point (x, y) write atan2(y, x)";
  if (function.name == "log") return "; for the logarithm of a to the base b write log(a)/log(b)";
  if (function.name == "sign") return "; for Fortran's sign(a, b) write abs(a)*sign(b)";
  return function.arity == 2 ? fmt::format("; write {}(a, b)", function.name) : "";
}

std::string advice_on_parameter(std::string_view name, const Graph& graph) {
  const Vocabulary& vocabulary = graph.vocabulary();
  std::string advice = vocabulary.positions.empty() ? advice_with_plain_names(name, vocabulary.n)
                                                    : advice_with_own_names(name, vocabulary);
  if (!advice.empty()) return advice;
  if (name == "T" || name == "time") return "if you meant the time, write t";
  if (is_one_of(name, {"PI", "Pi", "M_PI"})) return "if you meant 3.14159..., write pi";
  if (is_one_of(name, {"e", "E", "ℯ"})) return "if you meant 2.71828..., write exp(...)";
  const std::size_t bracket = name.find('[');
  if (bracket != std::string_view::npos && function_called(name.substr(0, bracket))) {
    return fmt::format("if you meant the function, write {}(...)", name.substr(0, bracket));
  }
  const bool is_of_letters = name.size() > 1 && name.find_first_not_of("xupt") == std::string_view::npos;
  const std::string product =
      is_of_letters && vocabulary.positions.empty() ? fmt::format("{}", fmt::join(name, "*")) : as_product(name, graph);
  return product.empty() ? "" : "if you meant a product, write " + product;
}

std::string advice_on_setting(std::string_view name, const Graph& graph) {
  const Vocabulary& vocabulary = graph.vocabulary();
  if (name == "n" && vocabulary.positions.empty()) {
    return R"(. Here n is the number of positions. To free that name, begin the text with "positions x;")";
  }
  if (const auto size = vocabulary.sizes.find(name); size != vocabulary.sizes.end()) {
    return fmt::format(
        ". {0} = {1} is a size of the model, so it must be given when the model is read, in its text or "
        "with the option size.{0}",
        excerpt(name), size->second);
  }
  if (const Definition* definition = vocabulary.model ? vocabulary.model->find(name) : nullptr) {
    return fmt::format(". Line {} of the model defines {} by other names, so set those",
                       vocabulary.model->source().line_of(definition->head.begin), excerpt(name));
  }
  for (const std::string& other : graph.parameters()) {
    const std::string product = other.compare(0, name.size(), name) == 0 ? as_product(other, graph) : "";
    if (!product.empty()) return fmt::format(". If {} was meant as a product, write {}", other, product);
  }
  return "";
}

}  // namespace contact
