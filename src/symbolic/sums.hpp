// Long sums that stay loops, and the step program of a large system that is made of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "symbolic/program.hpp"

namespace contact {

// A symbol of a sum's body that changes from term to term.
struct Element {
  enum class Of : std::uint8_t { state, parameters, index };

  Expr symbol;
  Of of;
  std::size_t array;  // of parameters
  std::ptrdiff_t stride;
};

// Nested sums, laid out as runs of the innermost. Within a run, each element moves by its stride.
struct Nest {
  Expr body;
  std::vector<Element> elements;       // those of the state first
  Vector slopes;                       // of the body, by each of those
  std::vector<std::size_t> lengths;    // of the runs
  std::vector<std::ptrdiff_t> starts;  // [run][element]: a place in the state or an array, or the index itself
  std::size_t terms = 0;
};

struct Sum {
  std::vector<Nest> nests;
  std::optional<std::size_t> place;  // in place of nests: it is this one value of the state
  std::ptrdiff_t push = 0;           // its slope by one place of the state moves the place that is this much further
};

struct Sums {
  static constexpr std::size_t kUnused = std::numeric_limits<std::size_t>::max();

  std::shared_ptr<const Graph> graph;  // of the bodies
  std::vector<Sum> all;
  ExprMap<std::size_t> parameters;               // that the symbols of the bodies stand for
  std::vector<std::vector<std::size_t>> arrays;  // the parameter at each place, or kUnused
};

// It adds the gradients of sums to the state, each with its weight, and lets a range of the state grow: v += growth·v.
struct LoopedRoutine {
  std::vector<std::size_t> pushes;  // the sums
  Vector weights;
  Expr growth;
  bool grows_first = false;
  Vector next;  // for each scalar
};

// Its expressions are in the scalars, the values of the sums, the parameters, t and τ.
struct LoopedProgram {
  std::shared_ptr<const Graph> names;  // the dimension and the parameters of the system, and no nodes
  std::shared_ptr<const Graph> graph;  // of the routines
  Sums sums;
  ExprMap<std::size_t> sum_of;
  ExprMap<std::size_t> parameters;

  std::size_t kept = 0;             // the size of the state
  Vector scalars;                   // symbols: first for places of the state, and then for the scratch
  std::vector<std::size_t> places;  // of the former
  std::vector<double> scratch;      // at the start of every step
  std::size_t first_growing = 0;
  std::size_t growing = 0;

  std::vector<LoopedRoutine> routines;
  std::vector<Call> calls;
};

}  // namespace contact
