// Variations δz of the state that a kernel carries in its own kept slots, after those of the record. They are the
// columns of a Jacobian, or the frame that gives Lyapunov exponents (run/watch/frame.hpp).
#pragma once

#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

struct CarriedVariations {
  // The slots hold the columns one after another. For a frame, the stretch of each column follows, and then the weight
  // of each row if it has weights.
  std::size_t slots() const { return rows * columns + (is_frame ? columns : 0) + (has_weights ? rows : 0); }

  // The values that those slots have after a step, if the step has moved the columns to `moved`. A frame is made
  // orthonormal again.
  Vector slots_after(const Vector& slots, Vector moved) const;

  // The factor by which a row of a frame counts in its lengths.
  Expr weight_in(const Vector& slots, std::size_t row) const;

  // The parameter that varies by 1 in this column, or none.
  Vector parameter_of(std::size_t column, Graph& graph) const;

  bool operator==(const CarriedVariations& other) const;

  std::size_t rows = 0;             // one for each component of the state
  std::vector<std::size_t> places;  // the rows that are carried; the others stay 0
  std::size_t columns = 0;
  std::vector<std::size_t> varied;  // the indices of the parameters of the last columns
  bool is_frame = false;
  bool has_weights = false;
};

}  // namespace contact
