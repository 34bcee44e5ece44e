// Collects the long sums of a formula while it is parsed, so that they can stay loops.
//
// Take gamma*u + sum(i=1:n, m[i]*x[i+1]^2). The parser gets one plain symbol in place of the whole sum, so the formula
// becomes gamma*u + S. This class remembers the range and the body that S stands for. In the body, each of i, m[i] and
// x[i+1] is a plain symbol too. Later, lay_out() works out where each term finds their values (symbolic/sums.hpp).
//
// A remainder such as mod(i, n) is one more symbol. It moves in even steps until it wraps around, and a run ends there.
//
// A sum that cannot be a loop is refused with CONTACT_ERROR_UNSUPPORTED. The caller may then write it out.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formula/array.hpp"
#include "symbolic/sums.hpp"

namespace contact {

class Loops {
 public:
  using ParameterIndex = std::function<std::size_t(const std::string& name)>;

  struct Range {
    Expr index;
    Expr first;
    Expr last;
    Complaint complaint;
  };

  // A body that holds no further sum, with the ranges over which it is summed. The outermost range comes first.
  struct Term {
    std::vector<Range> ranges;
    Expr body;
  };

  explicit Loops(SharedVocabulary vocabulary);

  Graph& graph() const { return *graph_; }
  std::shared_ptr<const Graph> shared_graph() const { return graph_; }

  // The parser calls the next five functions. This one gives the symbol for a new index, such as i.
  Expr index(std::string_view name);

  // Whether the expression is made of indices and numbers alone.
  bool is_of_indices(Expr e) const;

  // The symbol for mod(dividend, divisor), where both are made of indices.
  Expr remainder(Expr dividend, Expr divisor);

  // The symbol for array[index].
  Expr element(const Array& array, Expr index, Complaint complaint);

  // The symbol for the sum of the body over the range.
  Expr sum(Range range, Expr body);

  // The symbols of the sums in these formulas, but not of those within sums.
  static Vector sums_in(const Vector& formulas) { return symbols_in(formulas, role::tangent); }

  static bool is_sum(Expr symbol) { return symbol.roles() == role::tangent; }

  // Takes a sum apart into terms whose bodies hold no sums. Together they have the value of the sum.
  std::vector<Term> terms_of(Expr sum) const;

  // The reverse: the symbol for the sum of one term. With no ranges, that is the body.
  Expr sum_of(const Term& term);

  // The body of the term in the indices of these ranges, if they are the same as its own but for their names.
  std::optional<Expr> body_over(const std::vector<Range>& ranges, const Term& term);

  // Calls `visit` with the place in the state of every coordinate that every term of the sum reads.
  void for_each_place(const Term& term, const std::function<void(std::size_t)>& visit);

  // The place in the state of a coordinate that stands outside any sum, such as x[3].
  std::size_t place_of(Expr coordinate) const;

  // Works out the runs of a term and the slopes of its body, and notes in `sums` which parameters it reads. It refuses
  // an index that is out of range.
  Nest lay_out(const Term& term, const ParameterIndex& parameter_index, Sums& sums);

  std::string text_of(const Term& term) const;
  std::string text_of(Expr coordinate) const { return elements_.at(coordinate).text; }

 private:
  struct Reference {
    Array array;
    Expr index;
    std::string text;
    Complaint complaint;
  };

  // Finds the values of the remainders in a term at the start of a run, and how long they then move in even steps.
  class Wraps;

  // The expression in other indices. `now` has those, and learns what the elements and the remainders have become.
  Expr renamed(Expr e, ExprMap<Expr>& now);

  Expr stride_of(Expr index, Expr innermost);
  Element element_of(Expr symbol, Expr innermost, Sums& sums);
  std::ptrdiff_t start_of(const Element& element, double index, std::size_t length,
                          const ParameterIndex& parameter_index, Sums& sums) const;

  std::shared_ptr<Graph> graph_;
  Vector indices_;  // and the remainders
  std::map<std::pair<Expr, Expr>, Expr> remainders_;
  ExprMap<std::pair<Expr, Expr>> operands_;  // of each remainder
  std::map<std::pair<Expr, Expr>, Expr> strides_;
  std::map<std::pair<std::string, Expr>, Expr> symbols_;
  ExprMap<Reference> elements_;
  ExprMap<std::pair<Range, Expr>> sums_;
  std::map<std::string, std::size_t> arrays_;
  std::size_t terms_ = 0;
  std::size_t runs_ = 0;
};

// About how many operations the nest would have if it were written out.
double operations_of(const Nest& nest);

}  // namespace contact
