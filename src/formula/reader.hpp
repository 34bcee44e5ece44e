// Turns syntax trees into expressions, and decides what each name stands for.
//
// Sums are written out term by term, except that the long ones become loops if a Loops object is given. A definition of
// a model is read once, and a function once for each set of arguments, so all their uses share one expression.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "formula/loops.hpp"
#include "formula/statements.hpp"
#include "formula/term_text.hpp"
#include "symbolic/simplify.hpp"

namespace contact {

// What X and P stand for in the formulas of a map. They are indexed like x and p.
struct NewCoordinates {
  Vector x;
  Vector p;
};

// What a name with a prime stands for: the rate of the variable at this place of the state.
using RateOf = std::function<Expr(std::size_t place)>;

class Reader {
 public:
  // What else a formula may use, beyond the vocabulary of the graph.
  struct Context {
    Loops* loops = nullptr;
    const NewCoordinates* capitals = nullptr;
    RateOf rate_of;

    // The formula is a Lagrangian. It cannot use momenta, and their symbols stand for the velocities.
    bool is_lagrangian = false;

    Reading terms = Reading::all;
  };

  Reader(Graph& graph, Context context);

  // The expression of a tree of this source. It refuses a number, or a numerical coefficient, that is not finite.
  Expr read(const Syntax& tree, SourceText source);

  // The same for an index or the end of a range, which must be a whole number.
  std::int64_t read_index(const Syntax& tree, SourceText source);

  // Where in a Lagrangian this expression in the velocities was written, if it stood there as a whole.
  std::optional<Span> origin_of(Expr e) const;

 private:
  // An expression with the depth of the syntax behind it, through all the definitions.
  struct Value {
    Expr expression;
    int height = 0;
  };

  // The text that is being read, with the indices of its sums and the arguments of its function.
  struct Frame {
    SourceText source;
    std::map<std::string_view, Value> locals;
  };

  Expr value(const Syntax& node);
  Expr moving_terms(const Syntax& node, int level);
  Value measured(const Syntax& node);
  Expr reused(const Value& known, const Syntax& node);
  Expr unchecked_value(const Syntax& node);
  Expr terms(const Syntax& node);
  Expr factors(const Syntax& node);
  Expr function(const Syntax& node);
  Expr call(const Syntax& node);
  Expr defined(const Definition& definition, const std::vector<Value>& arguments, const Syntax& node);
  Expr modulo(const Syntax& node);
  Expr bracket(const Syntax& node);
  std::optional<Expr> variable(const Syntax& node);
  Expr named(const Syntax& node);
  Expr element(const Syntax& node);
  Expr element_of_parameter(const Syntax& node, Expr index);
  Expr coordinate(const Syntax& node, const Array& array, Expr index);
  Expr symbol_of(const Syntax& node, const Array& array, Expr index);
  Expr sum_of(const Syntax& node);
  Expr looped(const Loops::Range& range, Expr body);
  Expr written_out(const Syntax& node, std::int64_t first, std::int64_t last);
  Expr checked_index(const Syntax& node, Expr e) const;
  bool is_index(Expr e) const;

  std::optional<Array> array_called(std::string_view name) const;
  bool has_plain_names() const { return graph_.vocabulary().positions.empty(); }
  bool is_numbered_coordinate(std::string_view name) const;
  bool is_reserved(std::string_view name) const;
  const Definition* definition_of(std::string_view key) const;

  Complaint complaint_about(const Syntax& node) const;
  std::string shown(const Syntax& node) const { return frame_.source.shown(node.span); }
  Error error_at(const Syntax& node, const std::string& message, contact_status status = CONTACT_ERROR_FORMULA) const;
  Error too_long(const Syntax& node) const;

  Graph& graph_;
  const Statements* model_;
  Context context_;
  Frame frame_;
  std::map<std::pair<const Definition*, Vector>, Value> known_;
  std::map<std::string_view, bool> is_uniform_;  // whether a loop can read an array, once that has been asked
  ExprMap<bool> defined_sums_;  // the loops in definitions without arguments, which depend on no outer index
  ExprMap<Span> origins_;
  std::size_t visited_ = 0;
  std::size_t in_calls_ = 0;  // the nodes visited in the present call of a function
  int calls_ = 0;             // that are open
  int depth_ = 0;
  int deepest_ = 0;
  Simplifier simplifier_;
};

}  // namespace contact
