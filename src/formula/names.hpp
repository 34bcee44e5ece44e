// The names that a formula mentions. They can be found without knowing n.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "formula/syntax.hpp"

namespace contact {

inline constexpr double kPi = 3.14159265358979323846;

inline bool mentions_name(const Syntax& node) {
  return node.kind == Syntax::Kind::name || node.kind == Syntax::Kind::element || node.kind == Syntax::Kind::call;
}

// Calls visit(node) for each name, element and call of the user's own function in the tree. The `locals` are left out,
// and so are the indices of sums.
template <class Visit>
void visit_names(const Syntax& node, std::vector<std::string_view>& locals, const Visit& visit) {
  const bool is_local =
      node.kind == Syntax::Kind::name && std::find(locals.begin(), locals.end(), node.name) != locals.end();
  if (mentions_name(node) && !is_local) visit(node);
  for (const Syntax& child : node.children) {
    const bool is_body = node.kind == Syntax::Kind::sum && &child == &node.children.back();
    if (is_body) locals.push_back(node.name);
    visit_names(child, locals, visit);
    if (is_body) locals.pop_back();
  }
}

// For "sum(i=1:n, m[i]*p[i]^2) + x1*cos(t)", the plain names are n, t and x1, and the indexed ones are m and p. The
// names refer to the text, which must outlive them.
struct Names {
  std::set<std::string_view> plain;
  std::set<std::string_view> indexed;
};

Names names_in(const Syntax& tree, std::vector<std::string_view> locals = {});

bool is_pi(std::string_view name);

// The number in a name that is one letter and then a number from 1, such as the 12 of x12. There is none in x0.
std::optional<double> number_in(std::string_view name);

// Whether the name is x or p, with or without such a number.
bool is_plain_coordinate(std::string_view name);

}  // namespace contact
