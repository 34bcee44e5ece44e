// The step program of a large system, whose long sums stay loops.
//
// A Program (program.hpp) gives each slot an expression of its own, so its size grows with n. Here a routine is a short
// list of statements, most of which are loops over one array of numbers, the memory. The memory starts with the kept
// slots and the scratch slots of a Program, and the rest is room for work. The calls of a step are those of a Program.
//
// The expressions of a statement may use t, τ, the parameters, and any single value of the memory (see slot_at).
#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "symbolic/procedure.hpp"
#include "symbolic/program.hpp"
#include "symbolic/sums.hpp"

namespace contact {

// The symbol for the value at this address of the memory.
inline Expr slot_at(Graph& graph, std::size_t address) { return graph.symbol(role::tally, address); }

// Sets single values. All of them are computed before any is stored.
struct Assignment {
  std::vector<std::size_t> targets;
  Vector values;

  void add(std::size_t target, Expr value) {
    targets.push_back(target);
    values.push_back(value);
  }
};

// Sets a range of `count` values to a weighted sum of other such ranges. A source may be the target itself.
struct Combination {
  std::size_t target = 0;
  std::size_t count = 0;
  std::vector<std::size_t> sources;
  Vector weights;

  void add(Expr weight, std::size_t source) {
    if (weight.is(0)) return;
    sources.push_back(source);
    weights.push_back(weight);
  }
};

// One loop over the terms of a nest. It must not read what it writes.
struct Pass {
  // A local symbol that takes its value from an element. For an element of the state, `source` is the address at which
  // that state starts. For an indexed parameter, it says which of the program's arrays to read.
  struct Operand {
    Expr symbol;
    std::size_t element;
    std::size_t source;
  };

  // Each term adds its value to the place that lies `shift` beyond its element, in the state that starts at `base`.
  // So the slope by x[i] can be added to p[i].
  struct Push {
    Expr value;
    std::size_t element;
    std::size_t base;
    std::ptrdiff_t shift;
  };

  const Runs* runs = nullptr;
  std::vector<Operand> operands;
  Assignment totals;  // each target gets the sum of its value over all the terms
  std::vector<Push> pushes;

  // What each term computes: the values for the totals, and then those for the pushes.
  Vector outputs() const {
    Vector values = totals.values;
    for (const Push& push : pushes) values.push_back(push.value);
    return values;
  }
};

using Statement = std::variant<Assignment, Combination, Pass>;

// Solves y = Φ(y) for a range of unknowns. The body reads y at `unknowns`. It writes Φ(y) at `next`, and right after
// that the further outputs that the solver asks of an inner function. Afterwards the solution is at `unknowns`.
struct Solve {
  std::shared_ptr<const Procedure> solver;  // its arguments are the guess, and it has a result for each unknown
  std::size_t guess = 0;
  std::size_t unknowns = 0;
  std::size_t next = 0;
  std::vector<Statement> body;
  std::size_t first_check = 0;  // the statements of the body from here on only measure the change of the unknowns
  std::size_t outputs = 0;      // the number of values that the body writes at `next`
};

using LoopRoutine = std::vector<std::variant<Statement, Solve>>;

// Calls visit(statement, within) for each statement in order. `within` is the Solve whose body holds it, or null.
template <class Visit>
void visit_statements(const LoopRoutine& routine, Visit visit) {
  for (const auto& item : routine) {
    if (const auto* solve = std::get_if<Solve>(&item)) {
      for (const Statement& statement : solve->body) visit(statement, solve);
    } else {
      visit(std::get<Statement>(item), nullptr);
    }
  }
}

struct LoopProgram {
  std::shared_ptr<Graph> graph;  // read only once the program is finished, so that threads may share it
  ParameterArrays arrays;
  std::vector<std::shared_ptr<const Runs>> runs;  // keeps alive what the passes point to

  std::size_t kept = 0;         // the number of kept slots
  std::vector<double> scratch;  // the value of each scratch slot at the start of every step
  std::size_t size = 0;         // of the whole memory

  std::vector<LoopRoutine> routines;
  std::vector<Call> calls;

  // The address of a new range of the memory.
  std::size_t reserve(std::size_t count) { return (size += count) - count; }
};

// What the planner hands to a back end.
using StepProgram =
    std::variant<Program, std::shared_ptr<const LoopProgram>, std::shared_ptr<const struct CollocationProgram>>;

// A pass that reads the elements of the nest, with the state at `base`. It has no totals and no pushes yet. Operand i
// reads element i.
Pass pass_over(const Runs& runs, std::size_t base, Graph& graph);

// Expressions in the symbols of a nest's body, written in the operands of such a pass.
Vector in_operands(const Vector& expressions, const Nest& nest, const Sums& sums, Graph& graph);

}  // namespace contact
