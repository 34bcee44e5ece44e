// A Hamiltonian as the user gave it: texts and callbacks. Each plan reads them into a graph of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/term_text.hpp"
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
    std::string formula;                       // or the whole text of a model
    std::optional<std::string> model_options;  // for a model, the options with which its text was read
    std::string options;                       // as given
    std::optional<Callback> callback;          // in place of a formula
    std::optional<Lift> lift;
    std::optional<GadgetRequest> gadget;
    std::optional<SurrogateRequest> surrogate;
    bool has_long_sums = false;  // so long that they are better kept as loops
    MethodTraits traits;         // of a callback that is a method

    TermText term() const { return {formula, model_options.has_value()}; }
    bool is_method() const { return callback && callback->method != nullptr; }

    // Whether its options keep its terms from being regrouped with those of other parts.
    bool stays_apart() const { return lift || gadget || surrogate || is_method(); }

    // The part's term of H. The part must be a formula or a function, since the H of a method is not known.
    Expr value(const Jet& z, Reading terms = Reading::all) const;

    // The same term, with polynomials in place of some of its terms if the option surrogate was given.
    Surrogate approximation(const Jet& z) const;
  };

  explicit Hamiltonian(std::int64_t n) : vocabulary_(plain_vocabulary(checked_dimension(n))) {}
  explicit Hamiltonian(SharedVocabulary vocabulary) : vocabulary_(std::move(vocabulary)) {}

  // If one of these throws, the Hamiltonian stays as it was.
  void add_formula(std::string_view formula, std::string_view options);
  void add_function(std::string_view kind, contact_function function, void* user, std::string_view options);
  void add_method(std::string_view kind, contact_method method, void* user, std::string_view options);
  void add_second_derivatives(contact_function function, void* user);
  void add_table(std::string_view name, std::vector<double> arguments, std::vector<double> values,
                 std::string_view options);

  // Adds the H of the vocabulary's model, with the options of a piece. `model_options` are kept for checkpoints.
  void add_model(std::string_view options, std::string_view model_options);

  // Adds a callback from another Hamiltonian, as loading a checkpoint does. Whether the callback is thread-safe is
  // taken from that Hamiltonian, and not from the options.
  void add_callback(const Callback& callback, std::string_view options);

  // Compares the derivatives of every callback with differences.
  void check_callbacks(double t, double h, const double* z, std::int64_t length) const;

  // The sum of the parts, with no surrogate. Refuses a method, whose H is not known.
  Expr value(const Jet& z, Reading terms = Reading::all) const;

  std::size_t dimension() const { return vocabulary_->n; }
  const SharedVocabulary& vocabulary() const { return vocabulary_; }
  const std::vector<Part>& parts() const { return parts_; }

 private:
  void add_text(Part part);

  SharedVocabulary vocabulary_;
  std::vector<Part> parts_;
};

}  // namespace contact
