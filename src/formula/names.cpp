#include "formula/names.hpp"

#include <charconv>
#include <limits>

namespace contact {

Names names_in(const Syntax& tree, std::vector<std::string_view> locals) {
  Names names;
  visit_names(tree, locals, [&names](const Syntax& node) {
    if (node.kind == Syntax::Kind::name) names.plain.insert(node.name);
    if (node.kind == Syntax::Kind::element) names.indexed.insert(node.name);
  });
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

bool is_plain_coordinate(std::string_view name) {
  return (name.front() == 'x' || name.front() == 'p') && (name.size() == 1 || number_in(name));
}

}  // namespace contact
