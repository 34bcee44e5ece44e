// The atoms of a reduced model (reduced_model.hpp), and the statements that compute their values and their gradients.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "symbolic/loop_program.hpp"

namespace contact {

// What the symbols of a reduced model stand for in the large system.
struct Atoms {
  // A long sum, or a single coordinate such as x[1].
  struct Atom {
    Expr symbol;                       // in the model
    std::shared_ptr<const Nest> nest;  // null for a coordinate
    std::size_t place = 0;             // of a coordinate, in the state
  };

  std::size_t n = 0;  // the dimension of the large system
  std::vector<Atom> all;
  Sums sums;                        // only its graph, its parameters and its arrays are used
  ExprMap<std::size_t> parameters;  // the index among all parameters of each parameter of the model
};

// A LoopProgram while it is being written. Its memory starts with the state and the tallies of the model's step, and
// has a few slots for each atom.
class LoopWriter {
 public:
  // The atoms must outlive it.
  LoopWriter(const Atoms& atoms, const Program& model);

  // In a model, this symbol stands for the conformal factor of a lift, which the lift leaves at factor_address().
  static Expr factor_symbol(Graph& model) { return model.symbol(role::local); }
  std::size_t factor_address() const { return factor_; }

  const Atoms& atoms() const { return *atoms_; }
  LoopProgram& program() { return program_; }
  Graph& graph() const { return *program_.graph; }
  Expr slot(std::size_t address) const { return slot_at(graph(), address); }

 private:
  friend class StateReader;

  struct Slots {
    std::size_t value;
    std::size_t euler;    // p·∇ of the atom
    std::size_t weights;  // of its slopes by x, by u and by p
  };

  const Atoms* atoms_;
  LoopProgram program_;
  std::size_t factor_;
  std::vector<Slots> slots_;  // for each atom
};

// Writes the statements that evaluate atoms at one state. It makes each pass at most once, so the coordinates that
// they read must not change while it is in use.
class StateReader {
 public:
  // The weights of the slopes by x, by u and by p, as expressions of the program.
  struct Weights {
    Expr x;
    Expr u;
    Expr p;
  };

  // The state starts at the address `base`, and its momenta are to be multiplied by `scale`. The statements are
  // appended to `out`.
  StateReader(const LoopWriter& writer, std::vector<Statement>& out, std::size_t base, Expr time, Expr scale);

  // Expressions of the model as expressions of the program. It first writes a pass for each sum that they need.
  Vector values(const Vector& of_model);
  Expr value(Expr of_model) { return values({of_model}).front(); }

  // Says that values() will be asked for these. A pass that pushes can give the value of its sum at no cost.
  void will_need(const Vector& of_model);

  // Adds the weighted slopes of an atom to the state that starts at `target`. A slope by x[i] goes to p[i], one by p[i]
  // goes to x[i], and one by u goes to the place after the last momentum. If `with_euler` is set, it returns p·∇ of the
  // atom, and otherwise 0.
  Expr push(std::size_t atom, Weights weights, std::size_t target, bool with_euler = false);

 private:
  // The pass over an atom with no outputs yet, and its body and its slopes in the operands of that pass.
  std::pair<Pass, Vector> pass_for(const Nest& nest) const;
  Expr meaning_of(Expr symbol) const;

  const LoopWriter* writer_;
  std::vector<Statement>* out_;
  std::size_t base_;
  Expr time_;
  Expr scale_;
  std::set<Expr> needed_;
  std::set<Expr> known_;  // the atoms whose values are in their slots
};

}  // namespace contact
