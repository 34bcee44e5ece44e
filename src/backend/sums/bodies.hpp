// The code for the terms of passes. Passes that compute the same from their operands share one body, so the stages of
// a Runge-Kutta method are compiled once.
#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "backend/jit/term_loop.hpp"
#include "backend/sums/batches.hpp"
#include "symbolic/loop_program.hpp"

namespace contact {

// The inputs of its tape are the operands and then the common values. The outputs are the totals and then the pushes,
// each without its factors.
struct PassBody {
  Vector operands;  // only those that it uses
  Vector common;    // the parts that are the same for all terms, and so are computed once for each pass

  // For each output, the factors that all its terms share. They are applied after the terms have been added up. So the
  // pushes 2τ·f on x[i] and −2τ·f on x[j] are one output f of the tape, which has no product with τ.
  std::vector<Vector> factors;

  Tape tape;
  TermFunction code = nullptr;  // null if the tape is interpreted
};

// The operands of the pass that these symbols stand for.
std::vector<Pass::Operand> operands_for(const Vector& symbols, const Pass& pass);

// Threads may share it once it is compiled.
class Bodies {
 public:
  // The runs of the pass must outlive it.
  void add(const Pass& pass);

  // The body of a pass that has been added.
  const PassBody& of(const Pass& pass) const;

  // The batches of a pass whose body has been compiled.
  const Batches& batches_of(const Pass& pass) const { return *batches_.at(pass.runs); }

  // The number of operations in all the bodies.
  std::size_t size() const;

  // Throws CONTACT_ERROR_BACKEND where machine code cannot be had. Until it is called, the bodies are interpreted.
  void compile();

 private:
  // All that the code of a pass depends on: its outputs, and the members of its TermLoop after the tape.
  using Key = std::tuple<Vector, std::size_t, bool, std::vector<TermLoop::Access>, std::vector<TermLoop::Access>>;

  static Key key_of(const Pass& pass);

  std::map<Key, PassBody> bodies_;
  std::map<const Runs*, std::unique_ptr<const Batches>> batches_;  // made only for compiled bodies
  std::shared_ptr<void> code_;
};

}  // namespace contact
