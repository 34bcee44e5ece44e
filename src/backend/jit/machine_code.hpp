// The interface of the back end that compiles a staged program to machine code. It shows no type of LLVM, so the rest
// of the library builds without LLVM's headers. compiler.cpp implements it, or no_jit.cpp in a build without LLVM.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backend/jit/term_loop.hpp"
#include "backend/stage/phases.hpp"
#include "backend/stage/staging.hpp"
#include "backend/tape/aligned.hpp"
#include "backend/tape/block.hpp"
#include "backend/tape/instruction_set.hpp"

namespace contact {

// How a kernel lays out its block of members: `vectors` SIMD vectors side by side, each of `width` lanes. One step is a
// long chain of operations that wait for one another, and it takes several independent chains to keep the CPU busy.
struct Shape {
  Isa isa;
  std::size_t width;  // 1 for scalar code, or the number of doubles in a vector of the instruction set
  std::size_t vectors;

  // The vectors form this many groups of equal size, which take turns in the registers (slots.hpp). It is 1 if a step
  // calls procedures.
  std::size_t groups = 1;

  std::size_t lanes() const { return width * vectors; }
};

// The compiled inner function of a procedure. A row has one value for each lane. The rows of the inputs come first, and
// the function writes those of the outputs after them.
using InnerCode = void (*)(double* rows, Site* sites);

struct MachineCode {
  void (*run)(const Block*);     // takes the steps of a block
  std::vector<InnerCode> inner;  // for each procedure; null if it has no inner function
  std::shared_ptr<void> memory;  // owns the code, which is freed with the last copy
};

struct PhasedCode {
  using Function = void (*)(double* rows, const double* pool);

  std::vector<Function> routines;  // in the order in which they were asked for
  AlignedDoubles pool;
  std::shared_ptr<void> memory;  // owns the code
};

struct RowCode {
  // Reads each input of a tape from its row, and writes the output for as many lanes as there are results.
  using Function = void (*)(const double* const* rows, double* results, const double* results_end);

  Function function = nullptr;
  std::shared_ptr<void> memory;  // owns the code
};

// The name of the compiler, such as "LLVM 14", or "" in a build without one.
std::string compiler_name();

// Throws CONTACT_ERROR_BACKEND where machine code cannot be had.
MachineCode compile(const StagedProgram& program, Shape shape);

// Compiles one function for each loop over the terms of a sum. Their tapes must call no procedure.
TermCode compile_term_loops(const std::vector<TermLoop>& loops, Isa isa);

// Compiles some routines of a collocation program. Its rows must be whole vectors of the instruction set.
PhasedCode compile(const PhasedProgram& program, const std::vector<Job>& jobs, Isa isa);

// Compiles a tape that has one output and calls no procedure. The shape must have one vector.
RowCode compile_rows(const Tape& tape, Shape shape);

// The assembly code of a kernel, for people to read.
std::string assembly(const StagedProgram& program, Shape shape);

}  // namespace contact
