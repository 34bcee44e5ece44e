// The long sums of formulas, kept as loops. In the formula, each such sum is one symbol. In its body, so is each index
// and each element, such as x[i+1] or m[j].
//
// What cannot be a loop is refused with CONTACT_ERROR_UNSUPPORTED, and may still be written out.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "error/error.hpp"
#include "symbolic/sums.hpp"

namespace contact {

inline constexpr double kMaxIndex = 1e15;

class Loops {
 public:
  // The error of the formula at some place, which the reason completes.
  using Complaint = std::function<Error(const std::string& reason)>;
  using ParameterIndex = std::function<std::size_t(const std::string& name)>;

  struct Range {
    Expr index;
    Expr first;
    Expr last;
    Complaint complaint;
  };

  // A body with no sum in it, and the ranges that it is summed over, the outermost first.
  struct Term {
    std::vector<Range> ranges;
    Expr body;
  };

  explicit Loops(std::size_t n);

  Graph& graph() const { return *graph_; }
  std::shared_ptr<const Graph> shared_graph() const { return graph_; }

  // ---- For the reader of formulas.

  Expr index(std::string_view name);
  bool is_of_indices(Expr e) const;

  // Of x, p or an indexed parameter.
  Expr element(std::string_view array, Expr index, Complaint complaint);
  Expr sum(Range range, Expr body);

  // ---- For what uses them.

  // The symbols of the sums in these formulas, but not of those within sums.
  static Vector sums_in(const Vector& formulas) { return symbols_in(formulas, role::tangent); }

  static bool is_sum(Expr symbol) { return symbol.roles() == role::tangent; }

  // Terms that add up to a sum.
  std::vector<Term> terms_of(Expr sum) const;

  // Of a coordinate that stands outside any sum.
  std::size_t place_of(Expr coordinate) const;

  // Also notes in `sums` which parameters it reads. Refuses an index that is out of range.
  Nest lay_out(const Term& term, const ParameterIndex& parameter_index, Sums& sums);

  std::string text_of(const Term& term) const;
  std::string text_of(Expr coordinate) const { return elements_.at(coordinate).text; }

 private:
  struct Reference {
    std::string array;
    Expr index;
    std::string text;
    Complaint complaint;
  };

  Element element_of(Expr symbol, Expr innermost, Sums& sums);
  std::ptrdiff_t start_of(const Element& element, double index, std::size_t length,
                          const ParameterIndex& parameter_index, Sums& sums) const;

  std::shared_ptr<Graph> graph_;
  Vector indices_;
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
