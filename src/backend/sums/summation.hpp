// Runs sums that are loops. A block of consecutive terms lies side by side in lanes, as the members of an ensemble do:
// its elements are gathered into rows, the body runs on the rows, and the slopes are scattered from them.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "backend/execute/tables.hpp"
#include "backend/jit/machine_code.hpp"
#include "backend/tape/evaluator.hpp"
#include "symbolic/sums.hpp"

namespace contact {

// It is immutable once compiled, so threads share it.
class StagedSums {
 public:
  // The sums must outlive it.
  explicit StagedSums(const Sums& sums);

  // The operations of all bodies.
  std::size_t size() const;

  // Throws CONTACT_ERROR_BACKEND where machine code cannot be had. Until it is called, the bodies are interpreted.
  void compile();

  // That of one pass, with its slopes.
  void add_cost(std::size_t sum, Cost& cost) const;

 private:
  friend class Summer;

  // The inputs of a body are the elements, and then what is the same for all terms.
  struct Body {
    Tape tape;
    InnerCode code = nullptr;
  };

  struct StagedNest {
    const Nest* nest;
    Tape common;
    std::array<Body, 2> bodies;  // the value alone, and with the slopes
  };

  const Sums* sums_;
  std::vector<std::vector<StagedNest>> nests_;  // by sum
  std::shared_ptr<void> memory_;
};

// The memory that one thread needs for that. After it is made, it allocates nothing.
class Summer {
 public:
  // The staged sums must outlive it.
  explicit Summer(const StagedSums& staged);

  // Before the first sum, and whenever the values or the member have changed.
  void load(const ParameterValues& parameters, std::size_t member);

  double value(std::size_t sum, const double* state, double t);

  // Also adds its gradient, times the weight, where it pushes.
  double push(std::size_t sum, double* state, double t, double weight);

 private:
  struct Rows {
    std::optional<LaneEvaluator> evaluator;
    AlignedDoubles memory;  // of compiled code
    double* inputs = nullptr;
    std::vector<const double*> outputs;
  };

  struct Work {
    ScalarEvaluator<double> common;
    std::array<Rows, 2> rows;
    std::vector<const double*> sources;  // of each element
  };

  double run(std::size_t sum, const double* state, double t, double* target, double weight);

  const StagedSums* staged_;
  std::vector<std::vector<Work>> work_;
  std::vector<std::vector<double>> arrays_;
};

}  // namespace contact
