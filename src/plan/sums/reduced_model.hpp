// Plans a large system as a small one.
//
// Suppose that H depends on the state only through a few long sums and single coordinates, which we call its atoms.
// The reduced model takes the atoms that are functions of x as its positions, and those that are functions of p as its
// momenta. For example, sum(i=1:n, p[i]^2)/2 + sum(i=1:n, cos(x[i])) + γu has the model P/2 + X + γu. The planner
// splits the model as it does any H. Then looped_flows.hpp carries the exact flows back to the large system.
//
// An atom that mixes x, u and p, such as sum(i=1:n, p[i]^2/(1 + x[i]^2)), has no exact flow. Its symbol in the model
// has several roles, so its terms fit no family, and looped_lifts.hpp integrates them.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "formula/loops.hpp"
#include "formula/term_text.hpp"
#include "plan/split/lift_options.hpp"
#include "plan/split/piece.hpp"
#include "plan/sums/atoms.hpp"

namespace contact {

// Written out, so many operations take about half a second to compile. Sums are kept as loops from here on.
inline constexpr double kLeastLoopedOperations = 6000;

// Whether the formula has sums that are long enough to keep as loops, and that can be kept so. If it has, then it has
// been checked for every kind of error.
bool has_long_sums(TermText formula, const SharedVocabulary& vocabulary);

// Whatever cannot be modelled is refused with CONTACT_ERROR_UNSUPPORTED.
class ReducedModel {
 public:
  struct Formula {
    TermText text;
    bool is_lifted;  // as a whole, so that its sums need not be parted into functions of x and of p
  };

  ReducedModel(const std::vector<Formula>& formulas, const SharedVocabulary& vocabulary);

  const std::shared_ptr<Graph>& graph() const { return graph_; }

  // A graph with the dimension and the parameters of the large system, and no nodes.
  const std::shared_ptr<Graph>& names() const { return names_; }

  // The formulas, in the model's graph.
  const Vector& values() const { return values_; }

  // The pieces of an expression of the model, outermost first. What has no exact flow is lifted.
  std::vector<Piece> split(Expr hamiltonian);

  // An expression of the model as one piece, which this lift integrates.
  Piece lifted(Expr hamiltonian, const Lift& lift = {}) const;

  // About how many operations the sums in an expression of the model would have if they were written out.
  double written_operations(Expr e) const;

  // The step program of the large system, from that of these pieces in the model.
  LoopProgram pull_back(const std::vector<Piece>& pieces, const Program& program) const;

 private:
  // An atom while the formulas are being read.
  struct Draft {
    Roles roles;  // of its symbol in the model
    Expr symbol;  // in the graph of the formulas
    std::string text;
    Graph::Degrees degrees;
    std::optional<Loops::Term> term;  // absent for a single coordinate
  };

  Expr parted(const Loops::Term& term);
  Expr atom_of(const Loops::Term& term);
  void make_graph(const Vector& formulas);
  void add_atom(Expr symbol, const Loops::Term& term);
  Expr euler_of(std::size_t atom);
  void finish_flow(Piece& piece);
  Piece labelled(Piece piece) const;

  Loops loops_;
  std::shared_ptr<Graph> names_;
  std::vector<Draft> drafts_;  // the first of the atoms are made from these, in the same order
  Atoms atoms_;
  std::shared_ptr<Graph> graph_;
  Vector values_;
};

}  // namespace contact
