// A large system as a small one.
//
// Let H depend on x through a few sums X(x), and on p through a few sums P(p). Its model takes those sums for its
// positions and momenta. A piece that is free of p leaves x at rest, and its flow is that of the model, pulled back:
//   p̄ = c·p + Σ w_a ∇X_a,   where w is what the flow adds to the model's momenta.
// Likewise a piece that is free of x only scales p, and has x̄ = x + Σ w_b ∇P_b, with w added to the model's positions.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "formula/loops.hpp"
#include "plan/split/piece.hpp"

namespace contact {

// Whether the formula has sums that are worth keeping as loops, and may be. If so, it has been checked in full.
bool has_long_sums(std::string_view formula, std::size_t n);

// It refuses with CONTACT_ERROR_UNSUPPORTED what cannot be modelled.
class ReducedModel {
 public:
  ReducedModel(const std::vector<std::string_view>& formulas, std::size_t n);

  const std::shared_ptr<Graph>& graph() const { return graph_; }

  // The formulas, in the model's graph.
  const Vector& values() const { return values_; }

  // Outermost first.
  std::vector<Piece> split(Expr hamiltonian);

  // From the step program of these pieces in the model. It is the last use of the model.
  LoopedProgram pull_back(const std::vector<Piece>& pieces, const Program& program);

 private:
  // A sum or a coordinate that depends on x alone, on p alone, or on neither.
  struct Atom {
    Roles role;
    Expr draft;  // its symbol in the graph of the formulas
    std::string text;
    Graph::Degrees degrees;
    std::optional<Loops::Term> term;
    Expr symbol;  // in the model
  };

  Expr parted(Expr sum);
  Expr atom_of(const Loops::Term& term);
  void make_graph(const Vector& drafts);
  void add_sum(const Loops::Term& term);
  Expr euler_of(const Atom& atom);
  void finish(Piece& piece);

  Loops loops_;
  std::shared_ptr<Graph> names_;
  std::vector<Atom> atoms_;  // in the order of the program's first sums
  std::shared_ptr<Graph> graph_;
  Vector values_;
  LoopedProgram looped_;
};

}  // namespace contact
