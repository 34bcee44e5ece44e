#include "formula/names.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <vector>

#include "formula/syntax.hpp"

namespace contact {
namespace {

// `indices` are those of the sums that enclose the node.
void collect_names(const Syntax& node, std::vector<std::string_view>& indices, Names& names) {
  if (node.kind == Syntax::Kind::sum) {
    collect_names(node.children[0], indices, names);
    collect_names(node.children[1], indices, names);
    indices.push_back(node.name);
    collect_names(node.children[2], indices, names);
    indices.pop_back();
    return;
  }
  if (node.kind == Syntax::Kind::element) names.indexed.insert(node.name);
  if (node.kind == Syntax::Kind::name && std::find(indices.begin(), indices.end(), node.name) == indices.end()) {
    names.plain.insert(node.name);
  }
  for (const Syntax& child : node.children) collect_names(child, indices, names);
}

}  // namespace

Names names_in(std::string_view formula) {
  Names names;
  std::vector<std::string_view> indices;
  collect_names(parse_syntax(formula, {0, formula.size()}), indices, names);
  return names;
}

bool is_pi(std::string_view name) { return name == "pi" || name == "π"; }

std::optional<double> number_in(std::string_view name) {
  if (name.size() < 2 || name[1] == '0') return std::nullopt;
  if (name.find_first_not_of("0123456789", 1) != std::string_view::npos) return std::nullopt;
  double number = std::numeric_limits<double>::infinity();
  std::from_chars(name.data() + 1, name.data() + name.size(), number);
  return number;
}

}  // namespace contact
