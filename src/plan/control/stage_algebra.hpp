// Builds the variables, crossings and routines of a collocation program (symbolic/collocation_program.hpp).
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "symbolic/collocation_program.hpp"

namespace contact {

class StageAlgebra {
 public:
  using Weights = std::vector<double>;

  // Gives the program the slots and the parameters of `written_out`, its ports, and routines that are still empty.
  StageAlgebra(CollocationProgram& program, const Program& written_out, std::size_t stages, bool chooses_steps);

  CollocationProgram& program() const { return program_; }
  Expr constant(double value) const { return graph_.constant(value); }
  Expr port(Port name) const { return program_.port(name); }
  StageRoutine& routine(Job job) const { return program_.routines[static_cast<std::size_t>(job)]; }

  Expr variable() { return graph_.fresh_symbols(role::local, 1).front(); }

  // A symbol with these values at the stages. Products treat it as a coefficient, like h.
  Expr table(const Weights& values);

  // The crossings. A matrix is given row by row.
  Expr mix(const Weights& matrix, Expr base, Expr of);
  Expr previous(Expr first, Expr of) { return cross(Crossing::Kind::previous, {}, first, of); }
  Expr total(const Weights& weights, Expr of);
  Expr total(Expr of) { return total(Weights(program_.stages, 1), of); }
  Expr largest(Expr of) { return of.is_constant() ? of : cross(Crossing::Kind::largest, {}, constant(0), of); }

  // The same single value, which the back end computes before anything that uses it. The arithmetic of many such values
  // can then become one loop (backend/stage/rolling.hpp).
  Expr apart(Expr value) { return largest(value); }

  // Has the routine `early` compute, for the later ones, all that they use which is free of the roles `changing`.
  void compute_ahead(Job early, const std::vector<Job>& later, Roles changing) const;

 private:
  Expr cross(Crossing::Kind kind, const Weights& weights, Expr base, Expr of);

  CollocationProgram& program_;
  Graph& graph_;
  std::map<std::tuple<Crossing::Kind, std::size_t, Expr, Expr>, Expr> results_;
};

// The weights with which `total` picks the last stage.
inline std::vector<double> last_only(std::size_t stages) {
  std::vector<double> weights(stages);
  weights.back() = 1;
  return weights;
}

// If either is NaN, these give the second.
inline Expr larger(Expr a, Expr b) { return select(a - b, a, b); }
inline Expr smaller(Expr a, Expr b) { return select(b - a, a, b); }

// Twice the larger of a and 0.
inline Expr twice_beyond(Expr a) { return a + abs(a); }

// A condition is an expression that is positive where it holds. One that is NaN does not hold.
inline Expr both(Expr a, Expr b) { return select(a, b, a.graph().constant(0)); }
inline Expr either(Expr a, Expr b) { return select(a, a, b); }
inline Expr unless(Expr a, Expr b) { return select(a, a.graph().constant(0), b); }

}  // namespace contact
