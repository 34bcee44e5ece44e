// Emits the crossings of a collocation program (symbolic/collocation_program.hpp) as LLVM IR, in either of the two
// layouts of stage/phases.hpp.
#pragma once

#include <map>

#include "backend/jit/arithmetic.hpp"
#include "backend/jit/builder.hpp"
#include "backend/stage/phases.hpp"
#include "backend/tape/aligned.hpp"

namespace contact {

// Numbers that compiled code reads through a pointer, which is quicker than an address in the code for each.
class Pool {
 public:
  // The index of the first of these numbers. Equal lists share their place, and each starts on a whole vector.
  std::size_t index_of(const std::vector<double>& numbers, std::size_t width);

  // The same for numbers that are to be read as integers.
  std::size_t index_of_integers(const std::vector<std::size_t>& numbers, std::size_t width);

  AlignedDoubles all;

 private:
  std::map<std::vector<double>, std::size_t> indices_;
};

class CrossingEmitter {
 public:
  // The second parameter of the function that is being built must point to the pool.
  CrossingEmitter(const Builder& ir, const PhasedProgram& program, Pool& pool)
      : ir_(ir), builder_(ir.get()), math_(ir), program_(program), pool_(pool) {}

  // `of` has one vector for each part. So has the result, or else it is a single vector. `has_stages` tells
  // whether the stages of `of` differ.
  Values operator()(const CrossingPhase& phase, const Values& of, Value base, bool has_stages) const;

 private:
  using Matrix = std::vector<double>;

  struct Term {
    std::vector<double> weights;  // one for each lane, or one for all
    Value value;
  };

  Value combination(const std::vector<Term>& terms, Value start, std::size_t chains) const;
  Values mix_in_lanes(const Matrix& matrix, const Values& of, Value base) const;
  Values mix_of_members(const Matrix& matrix, const Values& of, Value base) const;
  Values mirrored_mix(const Matrix& matrix, std::size_t last, const Values& of, Value base) const;
  Values previous(const Values& of, Value base) const;
  Value total(const std::vector<double>& weights, const Values& of) const;
  Value largest(const Values& of) const;
  Value exchanged(Value vector, std::size_t pattern) const;
  Value shuffled(Value first, Value second, const std::vector<std::size_t>& lanes) const;
  Value add(Value a, Value b) const { return LLVMBuildFAdd(builder_, a, b, ""); }
  Value subtract(Value a, Value b) const { return LLVMBuildFSub(builder_, a, b, ""); }

  const Builder& ir_;
  LLVMBuilderRef builder_;
  Arithmetic math_;
  const PhasedProgram& program_;
  Pool& pool_;
};

}  // namespace contact
