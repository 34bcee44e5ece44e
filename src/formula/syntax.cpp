#include "formula/syntax.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "symbolic/elementary_rules.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

constexpr int kMaxNesting = 200;

std::string lower_case(std::string_view name) {
  std::string lower(name);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

// What to write in place of name(...), where the name is not that of a function.
std::string advice_on_function(std::string_view name) {
  const std::string lower = lower_case(name);
  std::vector<std::string_view> known;
  for (const Elementary function : elementary_functions()) {
    const FunctionRules& rules = rules_of(function);
    if (rules.naming == FunctionRules::Naming::internal) continue;
    if (lower == rules.other_name) return fmt::format("write {}", rules.name);
    known.push_back(rules.name);
  }
  if (lower == "pow") return "write a^b";
  if (lower == "abs") return "write sqrt(a^2)";
  const std::string product = fmt::format("for a product write \"{}*(...)\"", name);
  if (name == "x" || name == "p") return fmt::format("for an element write \"{}[...]\", and {}", name, product);
  return fmt::format("{}. The functions are {}", product, fmt::join(known, ", "));
}

class Parser {
 public:
  Parser(std::string_view text, Span part) : text_(text), lexer_(text, part), token_(lexer_.next()) {}

  Syntax whole() {
    if (token_.kind == TokenKind::end) throw error_here("the formula is empty");
    Syntax tree = terms();
    if (token_.kind != TokenKind::end) throw stray_token();
    return tree;
  }

 private:
  Syntax terms() { return chain(Syntax::Kind::terms, TokenKind::plus, TokenKind::minus, &Parser::factors); }
  Syntax factors() { return chain(Syntax::Kind::factors, TokenKind::times, TokenKind::divide, &Parser::signed_power); }

  Syntax chain(Syntax::Kind kind, TokenKind direct, TokenKind inverse, Syntax (Parser::*operand)()) {
    Syntax node = start(kind);
    node.children.push_back((this->*operand)());
    while (token_.kind == direct || token_.kind == inverse) {
      const bool inverted = take().kind == inverse;
      node.children.push_back((this->*operand)());
      node.children.back().inverted = inverted;
    }
    if (node.children.size() == 1) return std::move(node.children.front());
    return finish(std::move(node));
  }

  // Every recursion of the grammar passes through here.
  Syntax signed_power() {
    if (++nesting_ > kMaxNesting) {
      throw formula_error(text_, token_.span.begin, fmt::format("nested more than {} deep", kMaxNesting),
                          CONTACT_ERROR_LIMIT);
    }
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

  Syntax power() {
    Syntax base = primary();
    if (token_.kind == TokenKind::superscript) base = raise(std::move(base), number());
    if (accept(TokenKind::power)) base = raise(std::move(base), signed_power());
    return base;
  }

  static Syntax raise(Syntax base, Syntax exponent) {
    Syntax node;
    node.kind = Syntax::Kind::power;
    node.span = {base.span.begin, exponent.span.end};
    node.children.push_back(std::move(base));
    node.children.push_back(std::move(exponent));
    return node;
  }

  Syntax number() {
    Syntax node = start(Syntax::Kind::number);
    node.value = take().value;
    return finish(std::move(node));
  }

  Syntax primary() {
    if (token_.kind == TokenKind::number) return number();
    if (token_.kind == TokenKind::name) return named();
    if (token_.kind == TokenKind::open_round) return enclosed(TokenKind::close_round);
    if (token_.kind == TokenKind::end) {
      throw error_here(fmt::format("the formula ends after \"{}\"; a term is missing", shown(previous_)));
    }
    throw error_here(fmt::format(R"(expected a number, a name or "(", but found "{}"{})", shown(token_),
                                 token_.kind == TokenKind::open_square ? "; group with ( and )" : ""));
  }

  Syntax named() {
    Syntax node = start(Syntax::Kind::name);
    node.name = take().span.of(text_);
    const std::string lower = lower_case(node.name);
    const std::optional<Elementary> function = function_named(lower);
    const bool is_call = token_.kind == TokenKind::open_round;
    const auto refusal = [&](const std::string& message) { return formula_error(text_, node.span.begin, message); };

    if (function && is_call) {
      node.kind = Syntax::Kind::function;
      node.function = *function;
      if (rules_of(*function).arity == 1) {
        arguments(node, 1, "{0} takes one argument");
      } else {
        arguments(node, 2, "{0} takes two arguments; write {0}(a, b)");
      }
    } else if (function && rules_of(*function).naming == FunctionRules::Naming::reserved) {
      const bool has_argument = token_.kind == TokenKind::name || token_.kind == TokenKind::number;
      const bool is_raised = token_.kind == TokenKind::power || token_.kind == TokenKind::superscript;
      throw refusal(fmt::format("the function {0} needs parentheses; write \"{0}({1}){2}\"", node.name,
                                has_argument ? shown(token_) : "...", is_raised ? "^..." : ""));
    } else if (is_call && lower == "sum") {
      sum(node);
    } else if (is_call && lower == "bracket") {
      node.kind = Syntax::Kind::bracket;
      arguments(node, 2, "a bracket takes two formulas; write bracket(A, B)");
    } else if (is_call) {
      throw refusal(fmt::format("\"{}\" is not a function; {}", excerpt(node.name), advice_on_function(node.name)));
    } else if (token_.kind == TokenKind::open_square) {
      node.kind = Syntax::Kind::element;
      node.children.push_back(enclosed(TokenKind::close_square));
    }
    return finish(std::move(node));
  }

  void sum(Syntax& node) {
    const auto expect = [this](TokenKind kind, std::string_view what) {
      if (token_.kind != kind) throw error_here(fmt::format("expected {}; write sum(i=1:n, ...)", what));
      return take();
    };
    const Token opening = take();
    node.kind = Syntax::Kind::sum;
    node.name = expect(TokenKind::name, "the name of an index").span.of(text_);
    expect(TokenKind::equals, "\"=\"");
    node.children.push_back(terms());
    expect(TokenKind::colon, "\":\"");
    node.children.push_back(terms());
    expect(TokenKind::comma, "\",\"");
    node.children.push_back(terms());
    close(opening, TokenKind::close_round);
  }

  // Reads this many arguments in parentheses. `usage` is the message for any other number, with {0} for the name.
  void arguments(Syntax& node, std::size_t count, std::string_view usage) {
    const auto wrong_count = [&] { return error_here(fmt::format(fmt::runtime(usage), node.name)); };
    const Token opening = take();
    node.children.push_back(terms());
    while (node.children.size() < count) {
      if (token_.kind == TokenKind::close_round || token_.kind == TokenKind::end) throw wrong_count();
      if (!accept(TokenKind::comma)) throw stray_token();
      node.children.push_back(terms());
    }
    if (token_.kind == TokenKind::comma && (count > 1 || !digits_after_comma())) throw wrong_count();
    close(opening, TokenKind::close_round);
  }

  // The 5 of 0,5, if the current token is a comma that stands between two numbers.
  std::optional<Token> digits_after_comma() const {
    const Token after = Lexer(lexer_).next();
    return previous_.kind == TokenKind::number && after.kind == TokenKind::number ? std::optional(after) : std::nullopt;
  }

  Syntax enclosed(TokenKind closing) {
    const Token opening = take();
    Syntax inside = terms();
    close(opening, closing);
    inside.span = {opening.span.begin, previous_.span.end};
    return inside;
  }

  void close(const Token& opening, TokenKind closing) {
    if (accept(closing)) return;
    if (token_.kind != TokenKind::end && token_.kind != TokenKind::close_round &&
        token_.kind != TokenKind::close_square) {
      throw stray_token();
    }
    throw formula_error(text_, opening.span.begin,
                        fmt::format(R"(this "{}" is never closed; add a "{}")", shown(opening),
                                    closing == TokenKind::close_round ? ')' : ']'));
  }

  // The error for a token that cannot follow a complete term.
  Error stray_token() {
    const std::string before = shown(previous_);
    const std::string found = shown(token_);
    switch (token_.kind) {
      case TokenKind::number:
      case TokenKind::name:
      case TokenKind::open_round:
        return formula_error(
            text_, previous_.span.begin,
            fmt::format(R"("{}" has no operator; write "{}*{}")",
                        excerpt(Span{previous_.span.begin, token_.span.end}.of(text_)), before, found));
      case TokenKind::comma:
        if (const std::optional<Token> after = digits_after_comma()) {
          return error_here(fmt::format(R"("{0},{1}" has a decimal comma; write "{0}.{1}")", before, shown(*after)));
        }
        return error_here(
            "unexpected \",\"; a comma separates the arguments of a function, and a name takes one index");
      case TokenKind::equals: return error_here("unexpected \"=\"; give only the right-hand side of H = ...");
      case TokenKind::close_round:
      case TokenKind::close_square: return error_here(fmt::format("this \"{}\" closes nothing; remove it", found));
      default: return error_here(fmt::format(R"(unexpected "{}" after "{}")", found, before));
    }
  }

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

  Token take() {
    previous_ = std::exchange(token_, lexer_.next());
    return previous_;
  }

  bool accept(TokenKind kind) {
    if (token_.kind != kind) return false;
    take();
    return true;
  }

  std::string shown(const Token& token) const { return excerpt(token.span.of(text_)); }
  Error error_here(const std::string& message) const { return formula_error(text_, token_.span.begin, message); }

  std::string_view text_;
  Lexer lexer_;
  Token token_;
  Token previous_;
  int nesting_ = 0;
};

}  // namespace

Syntax parse_syntax(std::string_view text, Span part) {
  if (text.size() > kMaxFormulaBytes) {
    throw Error(CONTACT_ERROR_LIMIT, "the formula has {} bytes, and the limit is {}; write it with sum(...)",
                text.size(), kMaxFormulaBytes);
  }
  return Parser(text, part).whole();
}

}  // namespace contact
