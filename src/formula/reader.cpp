#include "formula/reader.hpp"

#include <algorithm>
#include <cmath>

#include "formula/dependencies.hpp"
#include "formula/function_names.hpp"
#include "formula/names.hpp"
#include "geometry/algebra.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/spline.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxUnrolled = 20'000'000;  // nodes of the syntax tree visited
constexpr std::size_t kMaxInCall = 200'000;       // the same within one call of a function
constexpr int kMaxDepth = 1000;                   // of the syntax, through all the definitions
constexpr double kShortSum = 8;                   // a sum of up to this many terms is always written out

}  // namespace

Reader::Reader(Graph& graph, Context context)
    : graph_(graph), model_(graph.vocabulary().model.get()), context_(std::move(context)) {}

Expr Reader::read(const Syntax& tree, SourceText source) {
  frame_ = {source, {}};
  return context_.terms == Reading::moving ? moving_terms(tree, 0) : value(tree);
}

std::int64_t Reader::read_index(const Syntax& tree, SourceText source) {
  return static_cast<std::int64_t>(checked_index(tree, read(tree, source)).value());
}

std::optional<Span> Reader::origin_of(Expr e) const {
  const auto* found = origins_.find(e);
  return found == origins_.end() ? std::nullopt : std::optional(found->second);
}

Expr Reader::value(const Syntax& node) {
  if (++visited_ > kMaxUnrolled) throw too_long(node);
  if (calls_ > 0 && ++in_calls_ > kMaxInCall) {
    throw error_at(node, fmt::format("written out, one call of a function has more than {} operations", kMaxInCall),
                   CONTACT_ERROR_LIMIT);
  }
  ++depth_;
  reused({}, node);
  const Expr e = unchecked_value(node);
  --depth_;
  Expr lead = e;
  while (lead.op() == Op::mul && !lead[0].depends_on(role::state) && lead[0].roles() != lead.roles()) lead = lead[0];
  if (lead.is_constant() && !std::isfinite(lead.value())) {
    throw error_at(node, fmt::format("\"{}\" has no finite value", shown(node)));
  }
  if (context_.is_lagrangian && e.depends_on(role::momentum)) origins_.emplace(e, node.span);
  return e;
}

// Looks a few levels into sums of terms and into definitions, which is enough for L = T - V.
Expr Reader::moving_terms(const Syntax& node, int level) {
  constexpr int kMostLevels = 4;
  if (!may_move(node, model_)) return graph_.constant(0);
  if (level == kMostLevels) return value(node);
  const Definition* definition = node.kind == Syntax::Kind::name ? definition_of(node.name) : nullptr;
  if (definition != nullptr && node.name != "H") {
    Frame outer = std::exchange(frame_, {model_->source(), {}});
    const Expr e = moving_terms(*definition->body, level + 1);
    frame_ = std::move(outer);
    return e;
  }
  if (node.kind != Syntax::Kind::terms) return value(node);
  Vector values;
  for (const Syntax& child : node.children)
    values.push_back((child.inverted ? -1 : 1) * moving_terms(child, level + 1));
  return sum(graph_, std::move(values));
}

Reader::Value Reader::measured(const Syntax& node) {
  const int before = std::exchange(deepest_, depth_);
  const Value result{value(node), deepest_ - depth_};
  deepest_ = std::max(deepest_, before);
  return result;
}

// An expression that is used again counts as if it were written out here. Some later passes recurse into it.
Expr Reader::reused(const Value& known, const Syntax& node) {
  deepest_ = std::max(deepest_, depth_ + known.height);
  if (deepest_ <= kMaxDepth || model_ == nullptr) return known.expression;
  throw error_at(node, fmt::format("with its definitions, the formula is more than {} operations deep", kMaxDepth),
                 CONTACT_ERROR_LIMIT);
}

Expr Reader::unchecked_value(const Syntax& node) {
  switch (node.kind) {
    case Syntax::Kind::number: return graph_.constant(node.value);
    case Syntax::Kind::name: return named(node);
    case Syntax::Kind::element: return element(node);
    case Syntax::Kind::terms: return terms(node);
    case Syntax::Kind::factors: return factors(node);
    case Syntax::Kind::negation: return -value(node.children[0]);
    case Syntax::Kind::function: return function(node);
    case Syntax::Kind::call: return call(node);
    case Syntax::Kind::modulo: return modulo(node);
    case Syntax::Kind::bracket: return bracket(node);
    case Syntax::Kind::sum: return sum_of(node);
    case Syntax::Kind::power: break;
  }
  const Expr base = value(node.children[0]);
  return pow(base, value(node.children[1]));
}

Expr Reader::terms(const Syntax& node) {
  Vector values;
  for (const Syntax& child : node.children) values.push_back(child.inverted ? -value(child) : value(child));
  return sum(graph_, std::move(values));
}

Expr Reader::factors(const Syntax& node) {
  Expr product = graph_.constant(1);
  for (const Syntax& child : node.children) {
    const Expr factor = value(child);
    if (child.inverted && factor.is(0)) throw error_at(node, fmt::format("\"{}\" divides by zero", shown(node)));
    product = child.inverted ? product / factor : product * factor;
  }
  return product;
}

// The many arguments of min or max are taken in pairs, as in a tournament, which keeps the graph shallow.
Expr Reader::function(const Syntax& node) {
  Vector values;
  for (const Syntax& child : node.children) values.push_back(value(child));
  if (values.size() == 1) return apply(node.function, values[0]);
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) {
    values.push_back(apply(node.function, values[i], values[i + 1]));
  }
  return values.back();
}

Expr Reader::call(const Syntax& node) {
  const auto& tables = graph_.vocabulary().tables;
  if (const auto table = tables.find(node.name); table != tables.end())
    return table->second->at(value(node.children[0]));
  std::vector<Value> arguments;
  arguments.reserve(node.children.size());
  for (const Syntax& child : node.children) arguments.push_back(measured(child));
  return defined(*definition_of(node.name), arguments, node);
}

// The body sees its own arguments, but not the indices and the arguments of the place where it is used.
Expr Reader::defined(const Definition& definition, const std::vector<Value>& arguments, const Syntax& node) {
  std::pair<const Definition*, Vector> key{&definition, {}};
  for (const Value& argument : arguments) key.second.push_back(argument.expression);
  if (const auto found = known_.find(key); found != known_.end()) return reused(found->second, node);

  Frame outer = std::exchange(frame_, {model_->source(), {}});
  for (std::size_t i = 0; i < arguments.size(); ++i) frame_.locals[definition.arguments[i]] = arguments[i];
  const int opened = arguments.empty() ? 0 : 1;
  if (calls_ == 0) in_calls_ = 0;
  calls_ += opened;
  const Value result = measured(*definition.body);
  calls_ -= opened;
  frame_ = std::move(outer);
  if (arguments.empty() && context_.loops != nullptr) {
    for (const Expr sum : Loops::sums_in({result.expression})) defined_sums_.emplace(sum);
  }
  return known_.emplace(std::move(key), result).first->second.expression;
}

Expr Reader::modulo(const Syntax& node) {
  Vector operands;
  for (const Syntax& child : node.children) {
    const Expr e = operands.emplace_back(value(child));
    if (e.is_constant() || is_index(e)) continue;
    throw error_at(child, fmt::format("mod and % take only indices and numbers, and \"{}\" is neither", shown(child)));
  }
  const Expr dividend = operands[0] - node.value;
  const Expr divisor = operands[1];
  if (divisor.is(0)) throw error_at(node, fmt::format("\"{}\" divides by zero", shown(node)));
  if (!dividend.is_constant() || !divisor.is_constant())
    return context_.loops->remainder(dividend, divisor) + node.value;
  return graph_.constant(floored_remainder(dividend.value(), divisor.value()) + node.value);
}

Expr Reader::bracket(const Syntax& node) {
  if (context_.capitals != nullptr || context_.is_lagrangian) {
    throw error_at(node, fmt::format("bracket(A, B) takes Hamiltonians, and has no meaning in a {}",
                                     context_.is_lagrangian ? "Lagrangian" : "map"));
  }
  if (context_.loops != nullptr) throw Error(CONTACT_ERROR_UNSUPPORTED, "the formula has a bracket");
  const Expr first = value(node.children[0]);
  const Expr second = value(node.children[1]);
  try {
    return simplifier_(contact::bracket(first, second));
  } catch (const Error& error) {
    throw error_at(node, error.what(), error.status());
  }
}

std::optional<Expr> Reader::variable(const Syntax& node) {
  const std::string_view name = node.name;
  const std::size_t n = graph_.dimension();
  if (name == "u") return coordinate(node, {"u", role::action, false}, graph_.constant(1));
  if (is_numbered_coordinate(name)) {
    return coordinate(node, array_called(name.substr(0, 1)).value(), graph_.constant(number_in(name).value()));
  }
  const std::optional<Array> array = array_called(name);
  if (!array) return std::nullopt;
  if (has_plain_names() ? n == 1 : !array->has_indices) return coordinate(node, *array, graph_.constant(1));
  if (!has_plain_names()) throw error_at(node, fmt::format("\"{0}\" is an array; write {0}[...]", excerpt(name)));
  const std::string_view advice =
      definition_of("n") == nullptr ? "" : R"(. If n is not the number of positions, add a line "positions x")";
  throw error_at(
      node, fmt::format("with n = {1}, \"{0}\" needs an index; write {0}1 to {0}{1}, or {0}[i]{2}", name, n, advice));
}

Expr Reader::named(const Syntax& node) {
  const std::string_view name = node.name;
  const auto local = frame_.locals.find(name);
  if (local == frame_.locals.end()) {
    if (const std::optional<Expr> found = variable(node)) return *found;
  }
  if (node.is_rate) {
    throw error_at(node, fmt::format("\"{}\" is not a variable, so it takes no prime. The variables are {}",
                                     excerpt(name), graph_.vocabulary().variables()));
  }
  if (local != frame_.locals.end()) return reused(local->second, node);
  if (name == "t") return graph_.symbol(role::time);
  if (name == "n" && has_plain_names()) return graph_.constant(static_cast<double>(graph_.dimension()));
  if (is_pi(name)) return graph_.constant(kPi);
  if (model_ == nullptr) return graph_.parameter(std::string(name));

  const Definition* definition = definition_of(name);
  const bool is_function = definition != nullptr && !definition->arguments.empty();
  if (is_function || definition_of(array_key(name)) != nullptr) {
    throw error_at(node, fmt::format(R"("{0}" is {1}; write {0}{2})", excerpt(name),
                                     is_function ? "a function" : "an array", is_function ? "(...)" : "[...]"));
  }
  // H is more than the model's statement once another piece is added, so whoever evaluates formulas fills it in.
  const bool is_parameter = definition == nullptr || definition->is_default() || name == "H";
  return is_parameter ? graph_.parameter(std::string(name)) : defined(*definition, {}, node);
}

Expr Reader::element(const Syntax& node) {
  const Expr given = value(node.children[0]);
  const bool is_local = frame_.locals.count(node.name) != 0;
  const std::optional<Array> array = is_local ? std::nullopt : array_called(node.name);
  const bool fits_index = given.is_constant() ? is_whole(given.value()) && given.value() >= 1 : is_index(given);
  if (!array && !fits_index && !node.is_rate && may_be_mathematicas(node.name)) {
    return apply(function_called(node.name).value(), given);
  }
  const Expr index = checked_index(node.children[0], given);
  if (array && array->has_indices) return coordinate(node, *array, index);
  if (is_local || is_reserved(node.name) || definition_of(node.name) != nullptr) {
    throw error_at(node, fmt::format("\"{}\" takes no index", excerpt(node.name)));
  }
  if (node.is_rate) {
    throw error_at(node, fmt::format("\"{}\" is not a variable, so it takes no prime", excerpt(node.name)));
  }
  return element_of_parameter(node, index);
}

// A loop reads the elements from an array of parameters, or computes them all by one rule.
Expr Reader::element_of_parameter(const Syntax& node, Expr index) {
  const Definition* all = definition_of(array_key(node.name));
  const bool has_rule = all != nullptr && all->body && !all->is_default();
  if (index.is_constant()) {
    if (index.value() < 1 && !has_rule) {
      throw error_at(node, fmt::format("\"{}\" has the index {}, but indices start at 1", shown(node), index.value()));
    }
    const std::string key = element_key(node.name, static_cast<std::int64_t>(index.value()));
    const Definition* one = definition_of(key);
    if (one != nullptr && !one->is_default()) return defined(*one, {}, node);
    return one == nullptr && has_rule ? defined(*all, {{index}}, node) : graph_.parameter(key);
  }
  const auto [is_uniform, is_new] = is_uniform_.emplace(node.name, true);
  if (is_new && all != nullptr) {
    const std::string start = all->key.substr(0, all->key.size() - 1);
    is_uniform->second =
        std::none_of(model_->definitions().begin(), model_->definitions().end(), [&](const Definition& one) {
          return &one != all && one.key.compare(0, start.size(), start) == 0 && (has_rule || !one.is_default());
        });
  }
  if (!is_uniform->second) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "the elements of {} are defined in different ways", excerpt(node.name));
  }
  if (has_rule) return defined(*all, {{index}}, node);
  return context_.loops->element({std::string(node.name), role::parameter}, index, complaint_about(node));
}

Expr Reader::coordinate(const Syntax& node, const Array& array, Expr index) {
  if (index.is_constant()) array.check(index.value(), index.value(), complaint_about(node));
  const std::size_t place = index.is_constant() ? array.place_of(index.value(), graph_.dimension()) : 0;
  if (context_.is_lagrangian && node.is_rate && array.role == role::position) {
    const Array momenta = array_called(has_plain_names() ? "p" : "p_" + array.name).value();
    return symbol_of(node, momenta, index);
  }
  if (context_.is_lagrangian && (node.is_rate || array.role == role::momentum)) {
    throw error_at(node,
                   fmt::format("L cannot use \"{}\". It depends on the positions, u and t, and on velocities such "
                               "as {}'",
                               shown(node), graph_.vocabulary().position(0)));
  }
  if (!node.is_rate) return symbol_of(node, array, index);
  if (!context_.rate_of) {
    throw error_at(node, fmt::format("H cannot use the rate \"{}\". Write H with momenta such as {}, or give the "
                                     "Lagrangian as \"L = ...\"",
                                     shown(node), graph_.vocabulary().momentum(0)));
  }
  if (context_.loops != nullptr) throw Error(CONTACT_ERROR_UNSUPPORTED, "the formula uses a rate");
  return context_.rate_of(place);
}

Expr Reader::symbol_of(const Syntax& node, const Array& array, Expr index) {
  if (array.role == role::action) return graph_.symbol(role::action);
  if (context_.loops != nullptr) return context_.loops->element(array, index, complaint_about(node));
  const std::size_t i = array.offset_of(index.value());
  if (context_.capitals != nullptr && array.name == "X") return context_.capitals->x[i];
  if (context_.capitals != nullptr && array.name == "P") return context_.capitals->p[i];
  return graph_.symbol(array.role, i);
}

Expr Reader::sum_of(const Syntax& node) {
  if (is_reserved(node.name) || frame_.locals.count(node.name) != 0) {
    throw error_at(node,
                   fmt::format("the name \"{}\" is taken; give this sum's index another name", excerpt(node.name)));
  }
  const Expr first = checked_index(node.children[0], value(node.children[0]));
  const Expr last = checked_index(node.children[1], value(node.children[1]));
  const bool is_short = first.is_constant() && last.is_constant() && last.value() - first.value() < kShortSum;
  if (context_.loops == nullptr || is_short) {
    return written_out(node, static_cast<std::int64_t>(first.value()), static_cast<std::int64_t>(last.value()));
  }
  const Expr index = context_.loops->index(node.name);
  frame_.locals[node.name] = {index};
  const Expr body = value(node.children[2]);
  frame_.locals.erase(node.name);
  return looped({index, first, last, complaint_about(node)}, body);
}

// A sum that a model has defined, such as a mean field M, is the same in every term of another. So it is taken out of
// that one where it can be: the sum of (x[i] − M)² becomes S₂ − 2M·S₁ + M²·S₀. Higher powers would cancel too much.
Expr Reader::looped(const Loops::Range& range, Expr body) {
  const Vector inner = Loops::sums_in({body});
  const bool are_defined =
      std::all_of(inner.begin(), inner.end(), [this](Expr sum) { return defined_sums_.count(sum) != 0; });
  if (inner.empty() || !are_defined || polynomial_degree(body, role::tangent) > 2) {
    return context_.loops->sum(range, body);
  }
  Vector terms;
  for (const auto& [sums, rest] : coefficients_in(body, role::tangent)) {
    terms.push_back(to_expression(graph_, sums) * context_.loops->sum(range, rest));
  }
  return sum(graph_, std::move(terms));
}

// Of a long sum in the outermost function, only one term at a time counts toward the limit of a call.
Expr Reader::written_out(const Syntax& node, std::int64_t first, std::int64_t last) {
  if (last - first >= static_cast<std::int64_t>(kMaxUnrolled)) throw too_long(node);
  const bool is_long = calls_ == 1 && static_cast<double>(last - first) >= kShortSum;
  const std::size_t before = in_calls_;
  Vector values;
  for (std::int64_t index = first; index <= last; ++index) {
    if (is_long) in_calls_ = before;
    frame_.locals[node.name] = {graph_.constant(static_cast<double>(index))};
    values.push_back(value(node.children[2]));
  }
  frame_.locals.erase(node.name);
  return sum(graph_, std::move(values));
}

bool Reader::is_index(Expr e) const { return context_.loops != nullptr && context_.loops->is_of_indices(e); }

// An index is a whole number, or inside a loop an expression in the indices of the loops.
Expr Reader::checked_index(const Syntax& node, Expr e) const {
  if (!e.is_constant() && is_index(e)) return e;
  if (!e.is_constant() && model_ == nullptr) {
    throw error_at(
        node, fmt::format("\"{}\" is not an index; use numbers, n and the indices of enclosing sums", shown(node)));
  }
  if (!e.is_constant()) {
    throw error_at(node, fmt::format("\"{}\" is not an index. Use numbers, constants that the model gives as in "
                                     "\"N = 10\", and the indices of enclosing sums. A definition that needs an index "
                                     "takes it as an argument, as in \"d(i) = ...\"",
                                     shown(node)));
  }
  if (!is_whole(e.value()) || std::abs(e.value()) > kMaxIndex) {
    throw error_at(
        node, fmt::format("\"{}\" is {}, but an index is a whole number up to {}", shown(node), e.value(), kMaxIndex));
  }
  return e;
}

// The positions or the momenta that have this name.
std::optional<Array> Reader::array_called(std::string_view name) const {
  const Vocabulary& vocabulary = graph_.vocabulary();
  if (has_plain_names()) {
    const bool is_capital = context_.capitals != nullptr && (name == "X" || name == "P");
    if (name != "x" && name != "p" && !is_capital) return std::nullopt;
    const Roles role = name == "x" || name == "X" ? role::position : role::momentum;
    return Array{std::string(name), role, true, 1, static_cast<double>(vocabulary.n), 0, true};
  }
  const bool is_momentum = name.substr(0, 2) == "p_" && !model_->positions_called(name);
  const std::optional<std::size_t> found = model_->positions_called(name.substr(is_momentum ? 2 : 0));
  if (!found) return std::nullopt;
  const Positions& named = vocabulary.positions[*found];
  return Array{std::string(name),
               is_momentum ? role::momentum : role::position,
               named.is_array,
               static_cast<double>(named.first),
               static_cast<double>(named.last),
               named.place};
}

// Such as x12 or p3. The name x0 is an ordinary parameter.
bool Reader::is_numbered_coordinate(std::string_view name) const {
  return has_plain_names() && number_in(name) && array_called(name.substr(0, 1));
}

bool Reader::is_reserved(std::string_view name) const {
  return name == "u" || name == "t" || (name == "n" && has_plain_names()) || is_pi(name) || array_called(name) ||
         is_numbered_coordinate(name);
}

const Definition* Reader::definition_of(std::string_view key) const {
  return model_ == nullptr ? nullptr : model_->find(key);
}

Complaint Reader::complaint_about(const Syntax& node) const {
  return [source = frame_.source, span = node.span](const std::string& reason) {
    return source.error(span.begin, fmt::format("\"{}\" {}", source.shown(span), reason));
  };
}

Error Reader::error_at(const Syntax& node, const std::string& message, contact_status status) const {
  return frame_.source.error(node.span.begin, message, status);
}

Error Reader::too_long(const Syntax& node) const {
  return error_at(node, fmt::format("written out, the sums have more than {} operations", kMaxUnrolled),
                  CONTACT_ERROR_LIMIT);
}

}  // namespace contact
