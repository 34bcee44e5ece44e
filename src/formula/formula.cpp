#include "formula/formula.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "formula/loops.hpp"
#include "formula/names.hpp"
#include "formula/syntax.hpp"
#include "geometry/algebra.hpp"
#include "symbolic/simplify.hpp"

namespace contact {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr std::size_t kMaxUnrolled = 20'000'000;  // nodes of the syntax tree visited
constexpr double kShortSum = 8;                   // a sum of up to this many terms is always written out

// Turns a syntax tree into an expression, and decides what each name stands for. Sums are written out term by term,
// except that the long ones become loops if a Loops object is given.
class Reader {
 public:
  Reader(Graph& graph, std::string_view text, const NewCoordinates* capitals, Loops* loops)
      : graph_(graph), text_(text), capitals_(capitals), loops_(loops) {}

  // The expression of a node. It refuses a number, or a numerical coefficient, that is not finite.
  Expr value(const Syntax& node) {
    if (++visited_ > kMaxUnrolled) throw too_long(node);
    const Expr e = unchecked_value(node);
    Expr lead = e;
    while (lead.op() == Op::mul && !lead[0].depends_on(role::state) && lead[0].roles() != lead.roles()) lead = lead[0];
    if (lead.is_constant() && !std::isfinite(lead.value())) {
      throw error_at(node, fmt::format("\"{}\" has no finite value", shown(node)));
    }
    return e;
  }

 private:
  bool is_coordinate(std::string_view name) const {
    return name == "x" || name == "p" || (capitals_ != nullptr && (name == "X" || name == "P"));
  }

  // The index in a name such as x12 or p3. Other names have none, and x0 is an ordinary parameter.
  std::optional<double> index_in(std::string_view name) const {
    return is_coordinate(name.substr(0, 1)) ? number_in(name) : std::nullopt;
  }

  bool is_reserved(std::string_view name) const {
    return is_coordinate(name) || name == "u" || name == "t" || name == "n" || is_pi(name) ||
           index_in(name).has_value();
  }

  Expr unchecked_value(const Syntax& node) {
    const std::vector<Syntax>& children = node.children;
    switch (node.kind) {
      case Syntax::Kind::number: return graph_.constant(node.value);
      case Syntax::Kind::name: return named(node);
      case Syntax::Kind::element: return element(node);
      case Syntax::Kind::terms: return terms(node);
      case Syntax::Kind::factors: return factors(node);
      case Syntax::Kind::negation: return -value(children[0]);
      case Syntax::Kind::function: return function(node);
      case Syntax::Kind::bracket: return bracket(node);
      case Syntax::Kind::sum: return sum_of(node);
      case Syntax::Kind::power: break;
    }
    const Expr base = value(children[0]);
    return pow(base, value(children[1]));
  }

  Expr function(const Syntax& node) {
    const Expr first = value(node.children[0]);
    return apply(node.function, first, node.children.size() == 1 ? first : value(node.children[1]));
  }

  Expr terms(const Syntax& node) {
    Vector values;
    for (const Syntax& child : node.children) values.push_back(child.inverted ? -value(child) : value(child));
    return sum(graph_, std::move(values));
  }

  Expr factors(const Syntax& node) {
    Expr product = graph_.constant(1);
    for (const Syntax& child : node.children) {
      const Expr factor = value(child);
      if (child.inverted && factor.is(0)) throw error_at(node, fmt::format("\"{}\" divides by zero", shown(node)));
      product = child.inverted ? product / factor : product * factor;
    }
    return product;
  }

  Expr bracket(const Syntax& node) {
    if (capitals_ != nullptr) throw error_at(node, "a bracket is of Hamiltonians, and has no meaning in a map");
    if (loops_ != nullptr) throw Error(CONTACT_ERROR_UNSUPPORTED, "the formula has a bracket");
    const Expr first = value(node.children[0]);
    const Expr second = value(node.children[1]);
    try {
      return simplifier_(contact::bracket(first, second));
    } catch (const Error& error) {
      throw formula_error(text_, node.span.begin, error.what(), error.status());
    }
  }

  Expr named(const Syntax& node) {
    const std::string_view name = node.name;
    const std::size_t n = graph_.dimension();
    if (const auto index = indices_.find(name); index != indices_.end()) return index->second;
    if (name == "u") return graph_.symbol(role::action);
    if (name == "t") return graph_.symbol(role::time);
    if (name == "n") return graph_.constant(static_cast<double>(n));
    if (is_pi(name)) return graph_.constant(kPi);
    if (is_coordinate(name)) {
      if (n == 1) return coordinate(node, 1);
      throw error_at(node,
                     fmt::format("with n = {1}, \"{0}\" needs an index; write {0}1 to {0}{1}, or {0}[i]", name, n));
    }
    if (const std::optional<double> index = index_in(name)) return coordinate(node, *index);
    return graph_.parameter(std::string(name));
  }

  Expr element(const Syntax& node) {
    const Expr given = index_value(node.children[0]);
    if (!is_coordinate(node.name) && (is_reserved(node.name) || indices_.count(node.name) != 0)) {
      throw error_at(node, fmt::format("\"{}\" takes no index", node.name));
    }
    if (!given.is_constant()) return loops_->element(node.name, given, complaint_about(node));
    const double index = given.value();
    if (is_coordinate(node.name)) return coordinate(node, index);
    if (index < 1) {
      throw error_at(node, fmt::format("\"{}\" has the index {}, but indices start at 1", shown(node), index));
    }
    return graph_.parameter(fmt::format("{}[{}]", node.name, static_cast<std::int64_t>(index)));
  }

  Expr coordinate(const Syntax& node, double index) {
    const std::size_t n = graph_.dimension();
    if (index < 1 || index > static_cast<double>(n)) {
      throw error_at(node,
                     fmt::format("\"{}\" has the index {}, but indices run from 1 to n = {}", shown(node), index, n));
    }
    if (loops_ != nullptr)
      return loops_->element(node.name.substr(0, 1), graph_.constant(index), complaint_about(node));
    const std::size_t i = static_cast<std::size_t>(index) - 1;
    switch (node.name.front()) {
      case 'x': return graph_.symbol(role::position, i);
      case 'p': return graph_.symbol(role::momentum, i);
      default: return node.name.front() == 'X' ? capitals_->x[i] : capitals_->p[i];
    }
  }

  Expr sum_of(const Syntax& node) {
    if (is_reserved(node.name) || indices_.count(node.name) != 0) {
      throw error_at(node, fmt::format("the name \"{}\" is taken; give this sum's index another", node.name));
    }
    const Expr first = index_value(node.children[0]);
    const Expr last = index_value(node.children[1]);
    const bool is_short = first.is_constant() && last.is_constant() && last.value() - first.value() < kShortSum;
    if (loops_ == nullptr || is_short) {
      return written_out(node, static_cast<std::int64_t>(first.value()), static_cast<std::int64_t>(last.value()));
    }
    const Expr index = indices_[node.name] = loops_->index(node.name);
    const Expr body = value(node.children[2]);
    indices_.erase(node.name);
    Loops::Range range{index, first, last, complaint_about(node)};
    return loops_->sum(std::move(range), body);
  }

  Expr written_out(const Syntax& node, std::int64_t first, std::int64_t last) {
    if (last - first >= static_cast<std::int64_t>(kMaxUnrolled)) throw too_long(node);
    Vector values;
    for (std::int64_t index = first; index <= last; ++index) {
      indices_[node.name] = graph_.constant(static_cast<double>(index));
      values.push_back(value(node.children[2]));
    }
    indices_.erase(node.name);
    return sum(graph_, std::move(values));
  }

  // The value of an index. It is a whole number, or inside a loop an expression in the indices of the loops.
  Expr index_value(const Syntax& node) {
    const Expr e = value(node);
    if (!e.is_constant() && loops_ != nullptr && loops_->is_of_indices(e)) return e;
    if (!e.is_constant()) {
      throw error_at(
          node, fmt::format("\"{}\" is not an index; use numbers, n and the indices of enclosing sums", shown(node)));
    }
    if (!is_whole(e.value()) || std::abs(e.value()) > kMaxIndex) {
      throw error_at(node, fmt::format("\"{}\" is {}, but an index is a whole number up to {}", shown(node), e.value(),
                                       kMaxIndex));
    }
    return e;
  }

  Loops::Complaint complaint_about(const Syntax& node) const {
    return [text = text_, span = node.span](const std::string& reason) {
      return formula_error(text, span.begin, fmt::format("\"{}\" {}", excerpt(span.of(text)), reason));
    };
  }

  std::string shown(const Syntax& node) const { return excerpt(node.span.of(text_)); }

  Error error_at(const Syntax& node, const std::string& message) const {
    return formula_error(text_, node.span.begin, message);
  }

  Error too_long(const Syntax& node) const {
    return formula_error(text_, node.span.begin,
                         fmt::format("written out, the sums have more than {} operations", kMaxUnrolled),
                         CONTACT_ERROR_LIMIT);
  }

  Graph& graph_;
  std::string_view text_;
  const NewCoordinates* capitals_;
  Loops* loops_;
  std::map<std::string_view, Expr> indices_;
  std::size_t visited_ = 0;
  Simplifier simplifier_;
};

Expr parse_part(Graph& graph, std::string_view text, Span part, const NewCoordinates* capitals, Loops* loops) {
  return Reader(graph, text, capitals, loops).value(parse_syntax(text, part));
}

Vector parse_parts(Graph& graph, std::string_view text, const NewCoordinates* capitals, Loops* loops) {
  Vector values;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(';', begin), text.size());
    values.push_back(parse_part(graph, text, {begin, end}, capitals, loops));
    begin = end + 1;
  }
  return values;
}

}  // namespace

Expr parse_formula(Graph& graph, std::string_view text) {
  return parse_part(graph, text, {0, text.size()}, nullptr, nullptr);
}

Expr parse_formula(Loops& loops, std::string_view text) {
  return parse_part(loops.graph(), text, {0, text.size()}, nullptr, &loops);
}

Vector parse_formulas(Graph& graph, std::string_view text, const NewCoordinates* capitals) {
  return parse_parts(graph, text, capitals, nullptr);
}

Vector parse_formulas(Loops& loops, std::string_view text) { return parse_parts(loops.graph(), text, nullptr, &loops); }

std::string advice_on_parameter(std::string_view name, std::size_t n) {
  const auto variable = [n](std::string_view what, char letter) {
    return n == 1 ? fmt::format("if you meant the {}, write {}", what, letter)
                  : fmt::format("if you meant a {0}, write {1}1 to {1}{2}", what, letter, n);
  };
  const std::string_view stem = name.substr(0, std::min(name.find_first_of("0123456789_["), name.find("\xE2\x82")));
  const auto is_one_of = [stem](std::initializer_list<std::string_view> stems) {
    return std::find(stems.begin(), stems.end(), stem) != stems.end();
  };
  if (is_one_of({"x", "X", "q", "Q", "y"})) return variable("position", 'x');
  if (is_one_of({"p", "P", "v"})) return variable("momentum", 'p');
  if (is_one_of({"u", "U", "s", "S", "z"})) return "if you meant the action variable, write u";
  if (name == "T" || name == "time") return "if you meant the time, write t";
  if (name == "N") return "if you meant the dimension, write n";
  if (name == "PI" || name == "Pi") return "if you meant 3.14159..., write pi";
  if (name == "e") return "if you meant 2.71828..., write exp(...)";
  if (name.size() > 1 && name.find_first_not_of("xupt") == std::string_view::npos) {
    return fmt::format("if you meant a product, write {}", fmt::join(name, "*"));
  }
  return "";
}

}  // namespace contact
