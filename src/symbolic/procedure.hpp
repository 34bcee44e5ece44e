// Procedures: the opaque nodes of an expression. They do what straight-line arithmetic cannot: call the user's code,
// iterate to convergence, adapt a step size, or factor a large matrix.
//
// A kernel steps a block of ensemble members together, and each member occupies one lane of the block. A procedure
// works on all the lanes at once, and the results in one lane never depend on another. A procedure that loops has an
// inner function, such as the residual of an implicit equation. That function is made of expressions, and the back end
// compiles it with the kernel.
#pragma once

#include <contact/contact.h>

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

inline constexpr std::size_t kMaxLanes = 64;

// Why a procedure gave up on a lane. Its results there are NaN, so the step fails.
struct Fault {
  contact_status status = CONTACT_OK;
  const Procedure* procedure = nullptr;
};

struct Lanes {
  std::size_t count = 1;
  // Only the active lanes need results. A procedure may switch a lane off once it is done with it.
  std::array<bool, kMaxLanes> active{};
  std::array<Fault, kMaxLanes> faults{};

  bool any_active() const { return std::find(active.begin(), active.begin() + count, true) != active.begin() + count; }
};

// The memory of a procedure. A row holds one value for each lane, and rows lie one after another.
struct Frame {
  const Procedure* procedure;
  Lanes* lanes;
  const double* arguments;
  double* results;
  double* variables;                   // of the inner function
  std::vector<const double*> outputs;  // of the inner function
  std::function<void()> run_inner;

  std::size_t at(std::size_t row, std::size_t lane) const { return row * lanes->count + lane; }

  void fail(std::size_t lane, contact_status status) const {
    lanes->faults[lane] = {status, procedure};
    lanes->active[lane] = false;
  }
};

// The function that a procedure evaluates in its loop. Its variables are local symbols. The largest subexpressions that
// do not depend on them are "captured": they are computed once, before the loop, and passed in as further arguments.
struct InnerFunction {
  InnerFunction() = default;
  InnerFunction(Vector inner_variables, Vector inner_outputs);

  Vector variables;
  Vector outputs;
  Vector captured;
};

class Procedure {
 public:
  // A worker runs the procedure on a frame, and can be called any number of times. It throws nothing but
  // std::bad_alloc, and allocates only where Eigen does.
  using Worker = std::function<void(const Frame&)>;

  Procedure(std::string name, std::size_t arguments, std::size_t results, InnerFunction inner = {})
      : name_(std::move(name)), arguments_(arguments), results_(results), inner_(std::move(inner)) {}
  virtual ~Procedure() = default;

  // The name in messages: that of the callback, or of the piece of H that the procedure serves.
  const std::string& name() const { return name_; }
  std::size_t arguments() const { return arguments_; }
  std::size_t results() const { return results_; }
  const InnerFunction& inner() const { return inner_; }

  // A worker with scratch memory of its own, for one thread.
  virtual Worker start() const = 0;

  // The message for a fault with this status: what it means, and what to try.
  virtual std::string explain(contact_status /*status*/) const { return name_ + " failed"; }

  // If the procedure also returns the derivative of this result by this argument, the position of that derivative among
  // its results.
  virtual std::optional<std::size_t> slope(std::size_t /*result*/, std::size_t /*argument*/) const { return {}; }

  // The variations of the results of a call, given the variations of its arguments followed by those of the captured
  // values. The answer may be shorter than the list of results, and then the remaining results do not vary. The default
  // throws an error.
  virtual Vector tangent(const CallSite& site, const Vector& variations) const;

 protected:
  // The variations of the first `outputs` outputs of the inner function. Its variables vary by `of_variables`, and the
  // captured values as `variations` says.
  Vector inner_tangent(std::size_t outputs, const Vector& of_variables, const Vector& variations) const;

 private:
  std::string name_;
  std::size_t arguments_;
  std::size_t results_;
  InnerFunction inner_;
};

// Calls the procedure and returns its results. The values that its inner function captures are passed after the
// arguments.
Vector call(const std::shared_ptr<const Procedure>& procedure, const Vector& arguments);

bool calls_procedure(Expr e);

}  // namespace contact
