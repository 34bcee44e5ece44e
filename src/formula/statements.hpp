// The statements of a model, as syntax. They are checked here for all that does not depend on n: that no name is
// defined twice or by itself, and which constants fix a size and so cannot be parameters.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formula/syntax.hpp"

namespace contact {

// What a statement says about one name.
//   statement       key    arguments
//   d = a - b       d
//   V(y, w) = …     V      y, w
//   m[i] = …        m[]    i
//   m[3] = …        m[3]              A list such as m = [1, 2, 4] gives one of these for each element.
// An array that has any definition has the key m[] too, with no body if there is no rule for all its elements.
struct Definition {
  std::string key;
  Span head;
  std::vector<std::string_view> arguments;
  std::optional<Syntax> body;
  bool is_constant = false;  // The body mentions no name but pi.
  bool is_size = false;      // An index or the end of a range is computed from it.
  bool may_move = false;     // It mentions a momentum or a rate, itself or through other definitions.

  // Whether the body is the default value of a parameter, rather than what the name stands for.
  bool is_default() const { return is_constant && !is_size; }
};

// A name in the line `positions`. An array has the two ends of its range.
struct DeclaredPositions {
  std::string_view name;
  Span span;
  std::vector<Syntax> ends;
};

// The key of the definition for one element of an array, and for all of them.
std::string element_key(std::string_view array, std::int64_t index);
inline std::string array_key(std::string_view array) { return std::string(array) + "[]"; }

// Whether the text has a statement. If not, it is a plain formula.
bool has_statements(std::string_view text);

class Statements {
 public:
  using Sizes = std::map<std::string, double, std::less<>>;

  // Adds the model's functions to the vocabulary. A name that the model uses as a size gets its value from `sizes`, if
  // it is there.
  Statements(std::string_view text, const Sizes& sizes, Vocabulary& vocabulary);
  Statements(const Statements&) = delete;
  Statements& operator=(const Statements&) = delete;

  SourceText source() const { return {text_, true}; }

  // The statement that gives H or L.
  const Definition& main() const { return *main_; }
  bool is_lagrangian() const { return main_->key == "L"; }

  // In the order of the text.
  const std::deque<Definition>& definitions() const { return definitions_; }
  const Definition* find(std::string_view key) const;

  const std::vector<DeclaredPositions>& positions() const { return positions_; }

  // The number in that list of the positions with this name.
  std::optional<std::size_t> positions_called(std::string_view name) const;

 private:
  void read_positions(Span list, const Vocabulary& vocabulary);
  std::vector<std::pair<Definition*, Span>> read_head(Span head, Span body, Vocabulary& vocabulary);
  Definition& define_main(const std::string& name, Span head);
  Definition& array_for(const std::string& name, Span head);
  Definition& define(std::string key, Span head);
  void check_name(std::string_view name, Span head) const;
  void check_heads() const;
  void give_sizes(const Sizes& sizes, const std::set<std::string_view>& without_value);

  std::string text_;
  std::deque<Definition> definitions_;
  std::map<std::string, Definition*, std::less<>> by_key_;
  const Definition* main_ = nullptr;
  std::vector<DeclaredPositions> positions_;
  std::map<std::string_view, std::size_t> positions_by_name_;
};

}  // namespace contact
