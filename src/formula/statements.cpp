#include "formula/statements.hpp"

#include <algorithm>
#include <utility>

#include "formula/array.hpp"
#include "formula/dependencies.hpp"
#include "formula/function_names.hpp"
#include "formula/names.hpp"
#include "symbolic/expression.hpp"

namespace contact {
namespace {

bool is_operator(TokenKind kind) {
  return kind == TokenKind::plus || kind == TokenKind::minus || kind == TokenKind::times || kind == TokenKind::divide ||
         kind == TokenKind::modulo || kind == TokenKind::power || kind == TokenKind::equals || kind == TokenKind::comma;
}

// A statement ends at a semicolon, and at the end of a line unless a bracket is open or an operator joins the lines.
std::vector<Span> statements_in(SourceText source) {
  std::vector<Span> statements;
  std::vector<Token> open;
  Lexer lexer(source, source.whole());
  TokenKind previous = TokenKind::semicolon;
  for (Token token = lexer.next();; previous = std::exchange(token, lexer.next()).kind) {
    const bool is_end = token.kind == TokenKind::end || token.kind == TokenKind::semicolon;
    if (is_end && !open.empty()) throw never_closed(source, open.back());
    if (token.kind == TokenKind::end) return statements;
    if (is_end) continue;
    const bool goes_on = !token.starts_line || !open.empty() || is_operator(previous) || is_operator(token.kind);
    if (previous == TokenKind::semicolon || !goes_on) statements.push_back(token.span);
    statements.back().end = token.span.end;
    if (closing_of(token.kind)) open.push_back(token);
    if (is_closing(token.kind) && !open.empty()) open.pop_back();
  }
}

std::vector<Token> tokens_in(SourceText source, Span span) {
  std::vector<Token> tokens;
  Lexer lexer(source, span);
  for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) tokens.push_back(token);
  return tokens;
}

// The list of names, if this is a statement such as "positions a, b". A colon or "=" may follow the first word.
std::optional<Span> list_of_positions(SourceText source, Span statement) {
  Lexer lexer(source, statement);
  const Token word = lexer.next();
  const Token after = lexer.next();
  if (lower_case(word.name) != "positions" && lower_case(word.name) != "position") return std::nullopt;
  if (after.kind == TokenKind::name) return Span{word.span.end, statement.end};
  const bool has_sign = after.kind == TokenKind::colon || (after.kind == TokenKind::equals && word.name == "positions");
  return has_sign ? std::optional(Span{after.span.end, statement.end}) : std::nullopt;
}

// The elements, if the body is a list such as [1, 2, 4]. A comma may follow the last.
std::vector<Span> elements_of(SourceText source, Span body) {
  if (Lexer(source, body).next().kind != TokenKind::open_square || source.text[body.end - 1] != ']') return {};
  std::vector<Span> elements =
      parts_between(source, {Lexer(source, body).next().span.end, body.end - 1}, TokenKind::comma);
  if (elements.size() > 1 && Lexer(source, elements.back()).next().kind == TokenKind::end) elements.pop_back();
  return elements;
}

bool is_constant(const Syntax& body) {
  const bool is_named = body.kind == Syntax::Kind::name || body.kind == Syntax::Kind::element ||
                        body.kind == Syntax::Kind::call || body.kind == Syntax::Kind::sum;
  return is_named ? body.kind == Syntax::Kind::name && is_pi(body.name) && !body.is_rate
                  : std::all_of(body.children.begin(), body.children.end(), is_constant);
}

// The names between the brackets of a head such as V(a, b). There are none if anything else stands there.
std::vector<std::string_view> arguments_in(const SourceText& source, const std::vector<Token>& tokens) {
  if (tokens.size() % 2 != 0) return {};
  std::vector<std::string_view> arguments;
  std::set<std::string_view> seen;
  for (std::size_t i = 2; i < tokens.size(); i += 2) {
    const Token& token = tokens[i];
    if (token.kind != TokenKind::name || (i + 2 < tokens.size() && tokens[i + 1].kind != TokenKind::comma)) return {};
    if (!seen.insert(token.name).second || is_reserved_function(token.name) || is_pi(token.name)) {
      throw source.error(token.span.begin,
                         fmt::format("the name \"{}\" is taken; give this argument another name", excerpt(token.name)));
    }
    arguments.push_back(token.name);
  }
  return arguments;
}

}  // namespace

std::string element_key(std::string_view array, std::int64_t index) { return fmt::format("{}[{}]", array, index); }

// A mistake is left for the parser to report, which knows by then whether the text is a model.
bool has_statements(std::string_view text) {
  const SourceText source{text};
  source.check_size();
  try {
    if (list_of_positions(source, source.whole())) return true;
    Lexer lexer(source, source.whole());
    int depth = 0;
    for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
      if (token.kind == TokenKind::equals && depth == 0) return true;
      depth += closing_of(token.kind) ? 1 : 0;
      depth -= is_closing(token.kind) ? 1 : 0;
    }
    return false;
  } catch (const Error&) {
    return false;
  }
}

Statements::Statements(std::string_view text, const Sizes& sizes, Vocabulary& vocabulary) : text_(text) {
  source().check_size();
  // The bodies are parsed when all the heads are known, so that a function may be used above its definition.
  std::vector<std::pair<Definition*, Span>> bodies;
  std::vector<Span> lists;
  for (const Span statement : statements_in(source())) {
    if (const std::optional<Span> list = list_of_positions(source(), statement)) {
      lists.push_back(*list);
      continue;
    }
    const std::vector<Span> sides = parts_between(source(), statement, TokenKind::equals);
    if (sides.size() == 1) {
      throw source().error(
          statement.begin,
          fmt::format(R"("{}" is not a statement, such as "g = 9.81" or "positions a, b". To continue )"
                      "the line before, begin with an operator, and begin a comment with #",
                      source().shown(statement)));
    }
    const auto more = read_head(sides[0], {sides[1].begin, statement.end}, vocabulary);
    bodies.insert(bodies.end(), more.begin(), more.end());
  }
  for (const Span list : lists) read_positions(list, vocabulary);
  for (const auto& [definition, body] : bodies) {
    if (vocabulary.tables.count(definition->key) != 0) {
      throw source().error(definition->head.begin,
                           fmt::format("{} is the name of a table already", excerpt(definition->key)));
    }
    definition->body = parse_syntax(source(), body, vocabulary);
    const bool is_function = vocabulary.arity_of(definition->key) > 0;
    definition->is_constant = definition != main_ && !is_function && is_constant(*definition->body);
  }
  if (main_ == nullptr) throw source().error(text_.size(), R"(the model has no statement "H = ..." or "L = ...")");
  check_heads();
  give_sizes(sizes, mark_definitions(*this, definitions_));
}

const Definition* Statements::find(std::string_view key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : found->second;
}

std::optional<std::size_t> Statements::positions_called(std::string_view name) const {
  const auto found = positions_by_name_.find(name);
  return found == positions_by_name_.end() ? std::nullopt : std::optional(found->second);
}

void Statements::read_positions(Span list, const Vocabulary& vocabulary) {
  for (const Span item : parts_between(source(), list, TokenKind::comma)) {
    const std::vector<Token> tokens = tokens_in(source(), item);
    const bool is_array =
        tokens.size() > 3 && tokens[1].kind == TokenKind::open_square && tokens.back().kind == TokenKind::close_square;
    const std::vector<Span> ends =
        is_array ? parts_between(source(), {tokens[1].span.end, tokens.back().span.begin}, TokenKind::colon)
                 : std::vector<Span>{};
    if (tokens.empty() || tokens[0].kind != TokenKind::name || (tokens.size() > 1 && ends.size() != 2)) {
      throw source().error(tokens.empty() ? item.begin : tokens[0].span.begin,
                           R"(expected a name or an array, with commas between them, as in "positions a, x[1:N]")");
    }
    DeclaredPositions& declared = positions_.emplace_back(DeclaredPositions{tokens[0].name, tokens[0].span, {}});
    for (const Span end : ends) declared.ends.push_back(parse_syntax(source(), end, vocabulary));
    if (!positions_by_name_.emplace(declared.name, positions_.size() - 1).second) {
      throw source().error(declared.span.begin, fmt::format("the position {} is named twice", excerpt(declared.name)));
    }
  }
}

// Returns the definitions that the statement makes, each with the text of its body.
std::vector<std::pair<Definition*, Span>> Statements::read_head(Span head, Span body, Vocabulary& vocabulary) {
  const std::vector<Token> tokens = tokens_in(source(), head);
  const auto has = [&tokens](std::size_t i, TokenKind kind) { return i < tokens.size() && tokens[i].kind == kind; };
  if (!tokens.empty()) head = {tokens.front().span.begin, tokens.back().span.end};
  const auto refusal = [&] {
    return source().error(
        head.begin,
        fmt::format(R"("{}" cannot be defined. Before "=" stands a name, a function such )"
                    "as V(a, b), or an element such as m[2] or m[i]{}",
                    source().shown(head), has(1, TokenKind::prime) ? ". The motion follows from H or L" : ""));
  };
  if (!has(0, TokenKind::name) || tokens[0].is_qualified) throw refusal();
  const std::string name(tokens[0].name);
  const bool is_call = has(1, TokenKind::open_round) && tokens.back().kind == TokenKind::close_round;

  // What H(x, p) depends on shows in its body, so its arguments say nothing.
  if ((name == "H" || name == "L") && (tokens.size() == 1 || is_call)) return {{&define_main(name, head), body}};
  if (tokens.size() == 1) {
    const std::vector<Span> elements = elements_of(source(), body);
    if (elements.empty()) return {{&define(name, head), body}};
    array_for(name, head);
    std::vector<std::pair<Definition*, Span>> all;
    all.reserve(elements.size());
    for (const Span element : elements) {
      all.emplace_back(&define(element_key(name, static_cast<std::int64_t>(all.size() + 1)), head), element);
    }
    return all;
  }
  if (tokens.size() == 4 && has(1, TokenKind::open_square) && has(3, TokenKind::close_square)) {
    Definition& whole = array_for(name, head);
    const double index = tokens[2].value;
    if (has(2, TokenKind::number) && is_whole(index) && index <= kMaxIndex) {
      if (index < 1) throw source().error(head.begin, "the indices of a parameter start at 1");
      return {{&define(element_key(name, static_cast<std::int64_t>(index)), head), body}};
    }
    if (!has(2, TokenKind::name)) throw refusal();
    if (!whole.arguments.empty()) define(whole.key, head);  // which refuses a second definition
    whole.head = head;
    whole.arguments = {tokens[2].name};
    return {{&whole, body}};
  }
  std::vector<std::string_view> arguments = is_call ? arguments_in(source(), tokens) : std::vector<std::string_view>();
  if (arguments.empty()) throw refusal();
  Definition& function = define(name, head);
  function.arguments = std::move(arguments);
  vocabulary.functions[name] = function.arguments.size();
  return {{&function, body}};
}

Definition& Statements::define_main(const std::string& name, Span head) {
  if (main_ != nullptr && main_->key != name) {
    throw source().error(head.begin, fmt::format("a model has either H or L, and line {} gives {} already. If one of "
                                                 "them is a length or a field, give it another name",
                                                 source().line_of(main_->head.begin), main_->key));
  }
  Definition& main = define(name, head);
  main_ = &main;
  return main;
}

// The definition of a whole array, which the first statement about any of its elements makes.
Definition& Statements::array_for(const std::string& name, Span head) {
  const auto found = by_key_.find(array_key(name));
  return found != by_key_.end() ? *found->second : define(array_key(name), head);
}

Definition& Statements::define(std::string key, Span head) {
  if (const Definition* earlier = find(key)) {
    throw source().error(head.begin, fmt::format("{} is defined on line {} already", source().shown(head),
                                                 source().line_of(earlier->head.begin)));
  }
  Definition& definition = definitions_.emplace_back();
  definition.key = key;
  definition.head = head;
  by_key_.emplace(std::move(key), &definition);
  return definition;
}

// Refuses a name that neither a position nor a definition may have.
void Statements::check_name(std::string_view name, Span head) const {
  std::string_view meaning;
  if (name == "u") meaning = "the action variable";
  if (name == "t") meaning = "the time";
  if (name == "log_conformal") meaning = "the logarithm of the conformal factor";
  if (is_pi(name)) meaning = "the number 3.14159...";
  if (is_reserved_function(name)) meaning = "a function";
  if (name.substr(0, 2) == "p_" && positions_called(name.substr(2))) meaning = "a momentum";
  if (meaning.empty()) return;
  throw source().error(head.begin, fmt::format("the name \"{}\" is taken, since it is {}; use another", name, meaning));
}

void Statements::check_heads() const {
  for (const DeclaredPositions& declared : positions_) {
    check_name(declared.name, declared.span);
    if (declared.name == "H") throw source().error(declared.span.begin, "H is the Hamiltonian; use another name");
  }
  for (const Definition& definition : definitions_) {
    const std::string_view name = std::string_view(definition.key).substr(0, definition.key.find('['));
    const auto refusal = [&](const std::string& message) { return source().error(definition.head.begin, message); };
    check_name(name, definition.head);
    if (positions_.empty() ? is_plain_coordinate(name) : positions_called(name).has_value()) {
      throw refusal(fmt::format(
          "{} is a variable, so it cannot be defined. Its first value belongs to the start of "
          "the run{}",
          excerpt(name), positions_.empty() ? R"(. A line such as "positions a, b" frees the names x and p)" : ""));
    }
    if (name == definition.key) continue;
    if (find(name) != nullptr) throw refusal(fmt::format("{} is defined both alone and as an array", excerpt(name)));
    const bool has_own_index =
        definition.arguments.empty() ||
        (find(definition.arguments[0]) == nullptr && (definition.arguments[0] != "n" || !positions_.empty()));
    if (!has_own_index) {
      throw refusal(
          fmt::format("{0} has a value, so \"{1}\" could mean one element or all. Write the number for one "
                      "element, or a new name in place of {0} for all",
                      excerpt(definition.arguments[0]), source().shown(definition.head)));
    }
  }
}

void Statements::give_sizes(const Sizes& sizes, const std::set<std::string_view>& without_value) {
  for (const auto& [name, value] : sizes) {
    const auto found = by_key_.find(name);
    const bool is_size =
        found == by_key_.end() ? without_value.count(name) != 0 : found->second->is_size && found->second->is_constant;
    if (!is_size) continue;
    Definition& definition = found == by_key_.end() ? define(name, {}) : *found->second;
    definition.is_constant = definition.is_size = true;
    definition.body.emplace().value = value;
    definition.body->span = definition.head;
  }
}

}  // namespace contact
