// Procedures: the opaque nodes of an expression. They do what straight-line arithmetic cannot: call the user's code,
// iterate to convergence, adapt a step size, or factor a large matrix.
//
// A procedure works on all the lanes of a block at once, and no lane's results depend on another's. One that loops
// has an inner function, made of expressions, which the back end compiles with the kernel.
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
  std::array<bool, kMaxLanes> active{};  // only these need results. A procedure may narrow them as it goes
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

// A function of local symbols. The largest parts of it that are free of them are computed once, outside the loop.
struct InnerFunction {
  InnerFunction() = default;
  InnerFunction(Vector inner_variables, Vector inner_outputs);

  Vector variables;
  Vector outputs;
  Vector captured;
};

class Procedure {
 public:
  // Runs on a frame, any number of times. It throws nothing but std::bad_alloc, and allocates only where Eigen does.
  using Worker = std::function<void(const Frame&)>;

  Procedure(std::string name, std::size_t arguments, std::size_t results, InnerFunction inner = {})
      : name_(std::move(name)), arguments_(arguments), results_(results), inner_(std::move(inner)) {}
  virtual ~Procedure() = default;

  // For messages: the callback, or the piece that the procedure serves.
  const std::string& name() const { return name_; }
  std::size_t arguments() const { return arguments_; }
  std::size_t results() const { return results_; }
  const InnerFunction& inner() const { return inner_; }

  // A worker with scratch memory of its own, for one thread.
  virtual Worker start() const = 0;

  // What a fault means, and what to try.
  virtual std::string explain(contact_status /*status*/) const { return name_ + " failed"; }

  // The result that is the derivative of another result by an argument, if there is one.
  virtual std::optional<std::size_t> slope(std::size_t /*result*/, std::size_t /*argument*/) const { return {}; }

  // How the results of this call of it vary when its arguments, with what it captures, vary as given. Those that are
  // left off the end do not. The default refuses.
  virtual Vector tangent(const CallSite& site, const Vector& variations) const;

 protected:
  // The same for the first outputs of the inner function, when its variables vary too.
  Vector inner_tangent(std::size_t outputs, const Vector& of_variables, const Vector& variations) const;

 private:
  std::string name_;
  std::size_t arguments_;
  std::size_t results_;
  InnerFunction inner_;
};

// The results of the procedure. What its inner function captures is passed after the arguments.
Vector call(const std::shared_ptr<const Procedure>& procedure, const Vector& arguments);

bool calls_procedure(Expr e);

}  // namespace contact
