// A Hamiltonian as the user gave it: texts and callbacks. Each plan reads them into a graph of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/states.hpp"
#include "plan/gadgets/gadget_pieces.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "plan/split/user_method.hpp"
#include "surrogate/surrogate.hpp"

namespace contact {

class Hamiltonian {
 public:
  // What one call of add_formula, add_function or add_method has added. The planner regroups the parts into pieces.
  struct Part {
    std::string formula;
    std::string options;               // as given
    std::optional<Callback> callback;  // in place of a formula
    std::optional<Lift> lift;
    std::optional<GadgetRequest> gadget;
    std::optional<SurrogateRequest> surrogate;
    bool has_long_sums = false;  // so long that they are better kept as loops
    MethodTraits traits;         // of a callback that is a method

    bool is_method() const { return callback && callback->method != nullptr; }

    // Whether its options keep its terms from being regrouped with those of other parts.
    bool stays_apart() const { return lift || gadget || surrogate || is_method(); }

    // The part's term of H. The part must be a formula or a function, since the H of a method is not known.
    Expr value(const Jet& z) const;

    // The same term, with polynomials in place of some of its terms if the option surrogate was given.
    Surrogate approximation(const Jet& z) const;
  };

  explicit Hamiltonian(std::int64_t n) : dimension_(checked_dimension(n)) {}

  // If one of these throws, the Hamiltonian stays as it was.
  void add_formula(std::string_view formula, std::string_view options);
  void add_function(std::string_view kind, contact_function function, void* user, std::string_view options);
  void add_method(std::string_view kind, contact_method method, void* user, std::string_view options);
  void add_second_derivatives(contact_function function, void* user);

  // Adds a callback from another Hamiltonian, as loading a checkpoint does. Whether the callback is thread-safe is
  // taken from that Hamiltonian, and not from the options.
  void add_callback(const Callback& callback, std::string_view options);

  // Compares the derivatives of every callback with differences.
  void check_callbacks(double t, double h, const double* z, std::int64_t length) const;

  // The sum of the parts, with no surrogate. Refuses a method, whose H is not known.
  Expr value(const Jet& z) const;

  std::size_t dimension() const { return dimension_; }
  const std::vector<Part>& parts() const { return parts_; }

 private:
  std::size_t dimension_;
  std::vector<Part> parts_;
};

}  // namespace contact
