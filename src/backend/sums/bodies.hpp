// The code for the terms of passes. Passes that compute the same from their operands share one body, so the stages of
// a Runge-Kutta method are compiled once.
#pragma once

#include <map>
#include <memory>

#include "backend/jit/machine_code.hpp"
#include "symbolic/loop_program.hpp"

namespace contact {

// The inputs of its tape are the operands and then the common values. The outputs are the totals and then the pushes.
struct PassBody {
  Vector operands;  // only those that it uses
  Vector common;    // the parts that are the same for all terms, and so are computed once for each pass
  Tape tape;
  InnerCode code = nullptr;  // null if the tape is interpreted
};

// Threads may share it once it is compiled.
class Bodies {
 public:
  void add(const Pass& pass);

  // The body of a pass that has been added.
  const PassBody& of(const Pass& pass) const;

  // The number of operations in all the bodies.
  std::size_t size() const;

  // Throws CONTACT_ERROR_BACKEND where machine code cannot be had. Until it is called, the bodies are interpreted.
  void compile();

 private:
  std::map<Vector, PassBody> bodies_;  // by their outputs
  std::shared_ptr<void> code_;
};

}  // namespace contact
