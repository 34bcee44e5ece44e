// Lays out a collocation program (symbolic/collocation_program.hpp) in memory, and cuts its routines into phases. A
// phase either does the same arithmetic at all stages, or carries out crossings. Both back ends run these phases.
//
// The memory consists of rows of equal length. There are two ways to use them:
//
//   one trajectory   The stages lie side by side. A single value fills a whole row with copies of itself, and a value
//                    for each stage takes as many rows as the stages need. Spare places repeat the last stage.
//   an ensemble      The members lie side by side. A single value takes one row, and each stage takes one row.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "backend/tape/tape.hpp"
#include "symbolic/collocation_program.hpp"

namespace contact {

// Where a value is kept. If it has a value for each stage, it takes PhasedProgram::parts rows from this one on.
struct Place {
  std::size_t row = 0;
  bool has_stages = false;

  std::size_t row_of(std::size_t part) const { return has_stages ? row + part : row; }
};

struct TapePhase {
  Tape tape;
  std::vector<Place> inputs;
  std::vector<Place> outputs;
  bool has_stages = false;  // whether it runs for every part, or only once
};

// Crossings of one kind, with the same weights.
struct CrossingPhase {
  struct Operands {
    Place of;
    Place base;
    Place result;
  };

  Crossing::Kind kind;
  std::size_t weights;
  std::vector<Operands> crossings;
};

struct PhasedRoutine {
  // The instructions of its tapes, with each crossing counted as a few.
  std::size_t size() const;

  std::vector<std::variant<TapePhase, CrossingPhase>> phases;
  std::optional<std::size_t> mask;  // its row
  bool repeats = false;
};

struct PhasedProgram {
  // `length` is the number of doubles in a row.
  PhasedProgram(const CollocationProgram& program, bool of_ensemble, std::size_t length);

  const PhasedRoutine& routine(Job job) const { return routines[static_cast<std::size_t>(job)]; }
  std::size_t members() const { return has_members ? row_length : 1; }

  // Where the rows of these variables begin, counted in doubles.
  std::vector<std::size_t> offsets_of(const Vector& variables) const;

  // The stage that lies at this position of this part.
  std::size_t stage_at(std::size_t part, std::size_t position) const {
    return has_members ? part : std::min(part * row_length + position, stages - 1);
  }

  // Whether the row only carries a value from one phase of a routine to a later one.
  bool is_temporary(std::size_t row) const { return row >= initial.size() / row_length; }

  bool has_members;
  std::size_t row_length;
  std::size_t stages;
  std::size_t parts;
  std::size_t kept;  // the number of kept slots
  std::vector<std::vector<double>> weights;

  ExprMap<Place> places;        // of the variables, and of the other targets
  std::vector<double> initial;  // the first values of all rows but the temporary ones, which follow them
  std::size_t rows = 0;
  std::vector<PhasedRoutine> routines;
};

}  // namespace contact
