// Long sums that stay loops.
//
// Take sum(i=1:n, sum(j=i+1:n, m[j]*f(x[i], x[j]))). Its body m[j]*f(x[i], x[j]) is stored once, as an expression in
// which each of m[j], x[i] and x[j] is a plain symbol, called an element. For each i, the terms over j form one run.
// Along a run every element moves through its array in even steps, so a run needs only its length and the place where
// each element starts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

// A symbol of a sum's body that changes from term to term: a coordinate, an indexed parameter, or an index itself.
struct Element {
  enum class Of : std::uint8_t { state, parameters, index };

  Expr symbol;
  Of of;
  std::size_t array;      // for an indexed parameter, which of the ParameterArrays it belongs to
  std::ptrdiff_t stride;  // how far it moves from one term of a run to the next
};

// Where the terms of nested sums find their elements.
struct Runs {
  std::vector<Element> elements;       // those of the state come first
  std::vector<std::size_t> lengths;    // the number of terms in each run
  std::vector<std::ptrdiff_t> starts;  // [run][element]: a place in the state or in an array, or the value of the index
  std::size_t terms = 0;               // in all the runs together
};

// Nested sums over one body.
struct Nest : Runs {
  Expr body;
  Vector slopes;  // the derivative of the body by each element of the state
};

// A sum as the user wrote it. It has several nests if its body holds both inner sums and other terms.
struct Sum {
  std::vector<Nest> nests;
};

// For each indexed parameter such as m, the index among all parameters of m[1], m[2] and so on.
using ParameterArrays = std::vector<std::vector<std::size_t>>;

struct Sums {
  static constexpr std::size_t kUnused = std::numeric_limits<std::size_t>::max();  // a place that no term reads

  std::shared_ptr<const Graph> graph;  // that holds the bodies
  std::vector<Sum> all;
  ExprMap<std::size_t> parameters;  // the index among all parameters of each plain parameter in a body
  ParameterArrays arrays;
};

}  // namespace contact
