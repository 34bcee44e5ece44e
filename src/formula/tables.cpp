#include "formula/tables.hpp"

#include <set>
#include <utility>

#include "error/error.hpp"
#include "formula/function_names.hpp"
#include "formula/lexer.hpp"
#include "formula/names.hpp"
#include "formula/statements.hpp"

namespace contact {
namespace {

bool is_one_name(std::string_view text) {
  try {
    const SourceText source{text};
    const Token token = Lexer(source, source.whole()).next();
    return token.kind == TokenKind::name && token.name == text;
  } catch (const Error&) {
    return false;
  }
}

// What has the name already, or "" if nothing has.
std::string_view holder_of(const std::string& name, const Vocabulary& vocabulary) {
  const std::set<std::string_view> of_parser{"sum", "bracket", "mod", "modulo", "mod1"};
  if (function_called(name) || of_parser.count(lower_case(name)) != 0) return "a function of the library";
  if (name == "t" || name == "u" || (vocabulary.positions.empty() && is_plain_coordinate(name))) return "a variable";
  for (const Positions& positions : vocabulary.positions) {
    if (name == positions.name || name == positions.momentum()) return "a variable";
  }
  if (vocabulary.model && vocabulary.model->find(name) != nullptr) return "defined in the model";
  const auto table = vocabulary.tables.find(name);
  return table != vocabulary.tables.end() && table->second->has_points() ? "that of another table" : "";
}

}  // namespace

void add_table_to(Vocabulary& vocabulary, std::shared_ptr<const Spline> table) {
  const std::string name = table->name();
  if (!is_one_name(name)) {
    throw Error(CONTACT_ERROR_ARGUMENT, R"(a table needs a name such as "F" or "force_1", but has "{}")",
                excerpt(name));
  }
  if (const std::string_view holder = holder_of(name, vocabulary); !holder.empty()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the name \"{}\" is {}; give the table another name", excerpt(name), holder);
  }
  vocabulary.functions[name] = 1;
  vocabulary.tables[name] = std::move(table);
}

void require_points(const Vocabulary& vocabulary) {
  for (const auto& [name, table] : vocabulary.tables) {
    if (table->has_points()) continue;
    throw Error(CONTACT_ERROR_ARGUMENT, "the table \"{}\" has no points yet; call contact_hamiltonian_add_table",
                excerpt(name));
  }
}

}  // namespace contact
