#include "formula/syntax.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "formula/advice.hpp"
#include "formula/function_names.hpp"
#include "formula/names.hpp"
#include "symbolic/elementary_rules.hpp"

namespace contact {
namespace {

constexpr int kMaxNesting = 200;

class Parser {
 public:
  Parser(SourceText source, Span part, const Vocabulary& vocabulary)
      : source_(source), vocabulary_(vocabulary), lexer_(source, part), token_(lexer_.next()) {}

  Syntax whole() {
    if (token_.kind == TokenKind::end) throw error_here("the formula is empty");
    Syntax tree = terms();
    if (token_.kind != TokenKind::end) throw stray_token();
    return tree;
  }

 private:
  Syntax terms() {
    Syntax node = start(Syntax::Kind::terms);
    node.children.push_back(factors());
    while (token_.kind == TokenKind::plus || token_.kind == TokenKind::minus) {
      const bool inverted = take().kind == TokenKind::minus;
      node.children.push_back(factors());
      node.children.back().inverted = inverted;
    }
    return alone_or_all(std::move(node));
  }

  Syntax factors() {
    const int nesting = nesting_;
    Syntax node = start(Syntax::Kind::factors);
    Span last = token_.span;  // the last factor as it was typed
    node.children.push_back(signed_power());
    while (token_.kind == TokenKind::times || token_.kind == TokenKind::divide || token_.kind == TokenKind::modulo) {
      const TokenKind operation = take().kind;
      last = token_.span;
      if (operation == TokenKind::modulo) {
        nest();
        Syntax dividend = std::exchange(node, start(Syntax::Kind::factors));
        node.span.begin = dividend.span.begin;
        node.children.push_back(pair_of(Syntax::Kind::modulo, alone_or_all(std::move(dividend)), signed_power()));
      } else {
        node.children.push_back(signed_power());
        node.children.back().inverted = operation == TokenKind::divide;
      }
    }
    if (starts_factor() && !is_looking_ahead_) throw missing_operator(node.children.back(), last.begin);
    nesting_ = nesting;
    return alone_or_all(std::move(node));
  }

  // Every recursion of the grammar passes through here.
  Syntax signed_power() {
    nest();
    Syntax negation = start(Syntax::Kind::negation);
    bool negative = false;
    while (token_.kind == TokenKind::plus || token_.kind == TokenKind::minus) {
      if (take().kind == TokenKind::minus) negative = !negative;
    }
    Syntax operand = power();
    --nesting_;
    if (!negative) return operand;
    negation.children.push_back(std::move(operand));
    return finish(std::move(negation));
  }

  void nest() {
    if (++nesting_ <= kMaxNesting) return;
    throw source_.error(token_.span.begin, fmt::format("nested more than {} deep", kMaxNesting), CONTACT_ERROR_LIMIT);
  }

  Syntax power() {
    Syntax base = primary();
    if (token_.kind == TokenKind::superscript) base = pair_of(Syntax::Kind::power, std::move(base), number());
    if (accept(TokenKind::power)) base = pair_of(Syntax::Kind::power, std::move(base), signed_power());
    return base;
  }

  static Syntax pair_of(Syntax::Kind kind, Syntax first, Syntax second) {
    Syntax node;
    node.kind = kind;
    node.span = {first.span.begin, second.span.end};
    node.children.push_back(std::move(first));
    node.children.push_back(std::move(second));
    return node;
  }

  Syntax number() {
    Syntax node = start(Syntax::Kind::number);
    node.value = take().value;
    return finish(std::move(node));
  }

  Syntax primary() {
    switch (token_.kind) {
      case TokenKind::number: return number();
      case TokenKind::name: return named();
      case TokenKind::open_round:
      case TokenKind::open_brace: return enclosed();
      case TokenKind::root:
      case TokenKind::bar: return function_by_sign();
      case TokenKind::end:
        throw error_here(fmt::format("the formula ends after \"{}\"; a term is missing", shown(previous_)));
      default:
        throw error_here(fmt::format(R"(expected a number, a name or "(", but found "{}"{})", shown(token_),
                                     token_.kind == TokenKind::open_square ? "; group with ( and )" : ""));
    }
  }

  // √(a) and |a|. The root needs its brackets, since √2*x has no bar to show how far it reaches.
  Syntax function_by_sign() {
    Syntax node = start(Syntax::Kind::function);
    const Token sign = take();
    if (sign.kind == TokenKind::root && token_.kind != TokenKind::open_round && token_.kind != TokenKind::open_brace) {
      throw source_.error(sign.span.begin, "a root needs parentheses around all that it covers; write sqrt(...)");
    }
    node.function = function_called(sign.kind == TokenKind::root ? "sqrt" : "abs").value();
    node.children.push_back(sign.kind == TokenKind::root ? enclosed() : terms());
    if (sign.kind == TokenKind::bar) close(sign, TokenKind::bar);
    return finish(std::move(node));
  }

  Syntax named() {
    Syntax node = start(Syntax::Kind::name);
    const Token name = take();
    node.name = name.name;
    const bool has_brace = token_.kind == TokenKind::open_brace;
    if (name.is_tex && has_brace && (node.name == "frac" || node.name == "dot")) return of_tex(std::move(node));
    if (token_.kind == TokenKind::open_round || (name.is_tex && has_brace) || is_mathematicas_call(node.name)) {
      call(node, name);
    } else if (is_reserved_function(node.name)) {
      throw source_.error(name.span.begin, without_parentheses(name));
    } else if (name.is_qualified || (name.is_tex && is_pi(node.name))) {
      const std::string lower = lower_case(node.name);
      if (!is_pi(lower) && lower != "e") {
        throw source_.error(name.span.begin,
                            fmt::format("\"{}\" is not a constant that is known here; write its value", shown(name)));
      }
      node.kind = Syntax::Kind::number;
      node.value = lower == "e" ? std::exp(1.0) : kPi;
    } else {
      node.is_rate = accept(TokenKind::prime);
      if (token_.kind == TokenKind::open_square) element(node);
    }
    return finish(std::move(node));
  }

  // Cos[x] is a call. Abs[x] looks like an element of an array, and is told from one when its index is known.
  bool is_mathematicas_call(std::string_view name) const {
    if (token_.kind != TokenKind::open_square || !function_called(name)) return false;
    return is_reserved_function(name) || has_several_arguments();
  }

  bool has_several_arguments() const {
    Lexer lexer = lexer_;
    for (int depth = 1; depth > 0 && depth <= kMaxNesting;) {
      const TokenKind kind = lexer.next().kind;
      if (kind == TokenKind::end) break;
      if (kind == TokenKind::comma && depth == 1) return true;
      depth += closing_of(kind) ? 1 : 0;
      depth -= is_closing(kind) ? 1 : 0;
    }
    return false;
  }

  void element(Syntax& node) {
    node.kind = Syntax::Kind::element;
    node.children.push_back(enclosed());
    node.is_rate = node.is_rate || accept(TokenKind::prime);
  }

  // \frac{a}{b} and \dot{x}.
  Syntax of_tex(Syntax node) {
    Syntax first = enclosed();
    const bool is_variable = first.kind == Syntax::Kind::name || first.kind == Syntax::Kind::element;
    if (node.name == "dot" ? !is_variable || first.is_rate : token_.kind != TokenKind::open_brace) {
      throw source_.error(node.span.begin, R"(write "\frac{a}{b}" for a/b, and "\dot{x}" for the velocity of x)");
    }
    if (node.name == "dot") {
      first.is_rate = true;
      first.span.begin = node.span.begin;
      return first;
    }
    node.kind = Syntax::Kind::factors;
    node.children.push_back(std::move(first));
    node.children.push_back(enclosed());
    node.children.back().inverted = true;
    return finish(std::move(node));
  }

  // The user's own functions come first, so that a function which the library gains later cannot change a model.
  void call(Syntax& node, const Token& name) {
    const std::string lower = lower_case(node.name);
    const std::size_t own = name.is_qualified ? 0 : vocabulary_.arity_of(node.name);
    if (own > 0) {
      node.kind = Syntax::Kind::call;
      arguments(node, own, own, fmt::format("{} takes {}", node.name, counted_arguments(own)));
    } else if (const std::optional<Elementary> function = function_called(node.name)) {
      const FunctionRules& rules = rules_of(*function);
      node.kind = Syntax::Kind::function;
      node.function = *function;
      const bool takes_many = rules.name == "min" || rules.name == "max";
      arguments(node, rules.arity, takes_many ? source_.text.size() : rules.arity,
                fmt::format("{} takes {}{}", node.name, counted_arguments(rules.arity), advice_on_arguments(rules)));
    } else if (lower == "sum") {
      sum(node);
    } else if (lower == "bracket") {
      node.kind = Syntax::Kind::bracket;
      arguments(node, 2, 2, "a bracket takes two formulas; write bracket(A, B)");
    } else if (lower == "mod" || lower == "modulo" || lower == "mod1") {
      node.kind = Syntax::Kind::modulo;
      node.value = lower == "mod1" ? 1 : 0;
      arguments(node, 2, 2, fmt::format("{0} takes two arguments; write {0}(i, n)", node.name));
    } else {
      const bool is_factor = !name.is_qualified && token_.kind == TokenKind::open_round;
      const std::string product = is_factor ? product_readings(shown(name), "(...)", before_ == TokenKind::divide) : "";
      throw source_.error(name.span.begin, fmt::format("\"{}\" is not a function; {}", shown(name),
                                                       advice_on_function(node.name, product, vocabulary_)));
    }
  }

  void sum(Syntax& node) {
    const auto expect = [this](TokenKind kind, std::string_view what) {
      if (token_.kind != kind) throw error_here(fmt::format("expected {}; write sum(i=1:n, ...)", what));
      return take();
    };
    const Token opening = expect(TokenKind::open_round, "\"(\"");
    node.kind = Syntax::Kind::sum;
    node.name = expect(TokenKind::name, "the name of an index").name;
    expect(TokenKind::equals, "\"=\"");
    node.children.push_back(terms());
    expect(TokenKind::colon, "\":\"");
    node.children.push_back(terms());
    expect(TokenKind::comma, "\",\"");
    node.children.push_back(terms());
    close(opening, TokenKind::close_round);
  }

  // Reads the arguments with their brackets. `usage` is the message if there are too few or too many.
  void arguments(Syntax& node, std::size_t least, std::size_t most, const std::string& usage) {
    const Token opening = take();
    node.children.push_back(terms());
    while (node.children.size() < most && accept(TokenKind::comma)) node.children.push_back(terms());
    if (node.children.size() < least) {
      throw is_closing(token_.kind) || token_.kind == TokenKind::end ? error_here(usage) : stray_token();
    }
    if (token_.kind == TokenKind::comma && (most > 1 || !digits_after_comma())) throw error_here(usage);
    close(opening, closing_of(opening.kind).value());
  }

  // The 5 of 0,5, if the current token is a comma that stands between two numbers with no blank.
  std::optional<Token> digits_after_comma() const {
    const Token after = lexer_.ahead();
    const bool is_between = previous_.kind == TokenKind::number && after.kind == TokenKind::number;
    return is_between && after.span.begin == previous_.span.end + 1 ? std::optional(after) : std::nullopt;
  }

  Syntax enclosed() {
    const Token opening = take();
    Syntax inside = terms();
    close(opening, closing_of(opening.kind).value());
    inside.span = {opening.span.begin, previous_.span.end};
    return inside;
  }

  void close(const Token& opening, TokenKind closing) {
    if (accept(closing)) return;
    if (token_.kind != TokenKind::end && !is_closing(token_.kind)) throw stray_token();
    throw never_closed(source_, opening);
  }

  // ---- Mistakes

  bool starts_factor() const {
    return token_.kind == TokenKind::number || token_.kind == TokenKind::name || token_.kind == TokenKind::root ||
           token_.kind == TokenKind::open_round || token_.kind == TokenKind::open_brace;
  }

  // The error for factors with nothing between them, as in 2m. `factor` is the first, and was typed from `begin` on.
  Error missing_operator(const Syntax& factor, std::size_t begin) {
    const Token before = previous_;
    const Token after = token_;
    Juxtaposition found{source_.shown({begin, before.span.end}), {}, factor.inverted, {}};
    const Syntax& operand = factor.kind == Syntax::Kind::negation ? factor.children[0] : factor;
    const bool is_open = before.kind != TokenKind::superscript && !is_closing(before.kind);
    if (operand.kind == Syntax::Kind::power && is_open) {
      found.exponent = source_.shown(operand.children[1].span);
    }
    Span all{begin, after.span.end};
    is_looking_ahead_ = true;
    try {
      while (starts_factor() && found.others.size() < Juxtaposition::kMostOthers) {
        const std::size_t first = token_.span.begin;
        power();
        all.end = previous_.span.end;
        found.others.push_back(source_.shown({first, all.end}));
      }
    } catch (const Error&) {  // The first mistake is the one to report.
      found.others.emplace_back("...");
    }
    const bool are_numbers = before.kind == TokenKind::number && after.kind == TokenKind::number;
    const bool is_subscript = after.kind == TokenKind::open_brace && !before.name.empty() && before.name.back() == '_';
    std::string advice = advice_on_juxtaposition(found);
    if (are_numbers) advice = "put one between the two numbers, or write them as one number";
    if (is_subscript) advice = "write a subscript without braces, as in k_B or x1, and an index as in x[i]";
    return source_.error(before.span.begin, fmt::format("\"{}\" has no operator; {}", source_.shown(all), advice));
  }

  // In "sin x" the argument is plain, but in "sin 2x" and "sin x/2" only the writer knows where it ends.
  std::string without_parentheses(const Token& name) const {
    const bool is_operand = token_.kind == TokenKind::name || token_.kind == TokenKind::number;
    const TokenKind after = is_operand ? lexer_.ahead().kind : TokenKind::name;
    const bool is_plain =
        after == TokenKind::end || after == TokenKind::plus || after == TokenKind::minus || is_closing(after);
    const bool is_raised = token_.kind == TokenKind::power || token_.kind == TokenKind::superscript;
    return fmt::format("the function {0} needs parentheses; write \"{0}({1}){2}\"", name.name,
                       is_plain ? shown(token_) : "...", is_raised ? "^..." : "");
  }

  // The error for a token that cannot follow a complete term.
  Error stray_token() {
    const std::string before = shown(previous_);
    const std::string found = shown(token_);
    if (is_closing(token_.kind)) return error_here(fmt::format("this \"{}\" closes nothing; remove it", found));
    switch (token_.kind) {
      case TokenKind::comma:
        if (const std::optional<Token> after = digits_after_comma()) {
          return error_here(fmt::format(R"("{0},{1}" has a decimal comma; write "{0}.{1}")", before, shown(*after)));
        }
        return error_here(
            "unexpected \",\"; a comma separates the arguments of a function, and a name takes one index");
      case TokenKind::equals:
        return error_here(source_.is_model ? "unexpected \"=\"; begin each statement on a new line, or after a \";\", "
                                             "and end the one before it with no operator"
                                           : "unexpected \"=\"; give only the right-hand side of H = ...");
      case TokenKind::prime:
        return error_here(previous_.kind == TokenKind::prime
                              ? "a formula cannot use an acceleration; give H, or L with velocities such as x'"
                              : "only a variable takes a prime, as in x' or x[i]'");
      default: return error_here(fmt::format(R"(unexpected "{}" after "{}")", found, before));
    }
  }

  // ---- Tokens

  Syntax start(Syntax::Kind kind) const {
    Syntax node;
    node.kind = kind;
    node.span = token_.span;
    return node;
  }

  Syntax finish(Syntax node) const {
    node.span.end = previous_.span.end;
    return node;
  }

  Syntax alone_or_all(Syntax node) const {
    return node.children.size() == 1 ? std::move(node.children.front()) : finish(std::move(node));
  }

  Token take() {
    before_ = previous_.kind;
    previous_ = std::exchange(token_, lexer_.next());
    return previous_;
  }

  bool accept(TokenKind kind) {
    if (token_.kind != kind) return false;
    take();
    return true;
  }

  std::string shown(const Token& token) const { return source_.shown(token.span); }
  Error error_here(const std::string& message) const { return source_.error(token_.span.begin, message); }

  SourceText source_;
  const Vocabulary& vocabulary_;
  Lexer lexer_;
  Token token_;
  Token previous_;
  TokenKind before_ = TokenKind::end;  // the token before the previous one
  int nesting_ = 0;
  bool is_looking_ahead_ = false;  // past a mistake, for its hint
};

}  // namespace

Syntax parse_syntax(SourceText source, Span part, const Vocabulary& vocabulary) {
  source.check_size();
  return Parser(source, part, vocabulary).whole();
}

std::vector<Span> parts_between(SourceText source, Span whole, TokenKind separator) {
  source.check_size();
  std::vector<Span> parts{whole};
  Lexer lexer(source, whole);
  int depth = 0;
  for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
    depth += closing_of(token.kind) ? 1 : 0;
    depth -= is_closing(token.kind) ? 1 : 0;
    if (token.kind != separator || (depth > 0 && separator != TokenKind::semicolon)) continue;
    parts.back().end = token.span.begin;
    parts.push_back({token.span.end, whole.end});
  }
  return parts;
}

}  // namespace contact
