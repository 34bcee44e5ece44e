// The equations of a Gauss step of the homogeneous form (lifts/homogeneous.hpp), and their solution by iteration.
//
// With the increments G = h·y', the stages are Y_i = y + Σ a_ij·G(Y_j), and the step ends at y + Σ b_j·G(Y_j). An
// iteration updates the momenta first, and then the positions with the new momenta. For a mechanical H, that gains as
// much as two iterations that update all at once.
//
// The step is contact only as far as the equations are solved. So the iteration goes on until the next change of each
// component would be below that component's own rounding error. The routine that ends the step checks that once more.
#pragma once

#include <vector>

#include "lifts/homogeneous.hpp"
#include "lifts/tableau.hpp"
#include "plan/compose/carried.hpp"
#include "plan/control/stage_algebra.hpp"
#include "plan/split/piece.hpp"

namespace contact {

class StageEquations {
 public:
  // Fills in the routines iterate and take_care.
  StageEquations(StageAlgebra& algebra, const Piece& of, CarriedVariations carried);

  // Adds the first guess to a routine that begins a step. The iteration stops once it expects the next relative change
  // to be below `negligible`, or once its effort is above the limit.
  void begin(StageRoutine& routine, Expr negligible, double most_effort) const;

  // The kept slots after the step. `is_repeated` means the same as for HomogeneousForm::image.
  Vector kept_after(bool is_repeated) const;

  // The condition that the equations are solved, and that these slots are finite.
  Expr has_succeeded(const Vector& kept) const;

  // The condition that the iteration has not run away.
  Expr has_stayed_near() const { return 16 - change_; }

  // The increments at y, which has p in place of P, at this share of the step.
  Vector increments_at(const Vector& y, Expr share) const;

  const Piece& piece;
  const Jet z;
  const HomogeneousForm form;
  const Tableau tableau;

  // These have the components (x, P, u, μ), and then the same for each variation that is carried.
  Vector start;
  Vector increments;  // at the stages, in the last iteration
  Vector end;
  Vector least;  // no component counts as smaller than this; a frame is judged as a whole, whose length is 1
  Vector noise;  // variables: the rounding error of the sum of the increments, or 0 until take_care has run

  Expr effort;     // a variable that counts the iterations, and counts each setback as several
  Expr has_cared;  // a variable that is 1 once take_care has run

 private:
  struct Unknown {
    std::size_t component;
    Expr weight;  // a variable: the reciprocal of the component's size
  };

  bool is_momentum(std::size_t k) const { return k % (mu_ + 1) / z.x.size() == 1 || k % (mu_ + 1) == mu_; }
  Vector carried_slots() const;
  void sweep();
  void make_iterate();
  void make_take_care();
  void restart(StageRoutine& routine, const Vector& stages, const Vector& floors, Expr members) const;

  StageAlgebra& algebra_;
  CarriedVariations carried_;
  std::size_t mu_;  // the index of μ
  Weights matrix_;
  Expr share_;    // of the step at each stage
  Vector old_;    // the stages before an iteration, with p in place of P; most are variables
  Vector new_;    // and after it
  Vector mixed_;  // the new P and μ
  Expr change_;   // between those two, relative to the sizes of the components
  Expr last_change_;
  Expr is_iterating_;
  Expr negligible_;
  Expr most_effort_;
  std::vector<Unknown> unknowns_;  // the components whose old values an iteration reads
};

}  // namespace contact
