#include "plan/choose/hamiltonian.hpp"

#include <cmath>

#include "callbacks/check.hpp"
#include "error/error.hpp"
#include "formula/formula.hpp"
#include "formula/tables.hpp"
#include "plan/sums/reduced_model.hpp"

namespace contact {
namespace {

// Reads a part once on trial, so that a fault in it is reported by the call that adds it, and not later by the planner.
void check(const Hamiltonian::Part& part, const SharedVocabulary& vocabulary) {
  Graph graph(vocabulary);
  // A plain formula may be one of many short ones, so it must not cost as much as all n coordinates.
  if (!part.stays_apart()) {
    parse_term(graph, part.term());
    return;
  }
  const Surrogate value = part.approximation(coordinates(graph));
  if (part.lift) fit_to(*part.lift, value.hamiltonian);
  if (part.gadget) check_gadget(part.gadget->gadget, value);
}

// Whether the part's lift fits it, and can run with its long sums as loops. It need not be written out to see that.
bool lifts_as_loops(const Hamiltonian::Part& part, const SharedVocabulary& vocabulary) {
  try {
    const ReducedModel model({{part.term(), true}}, vocabulary);
    model.lifted(model.values().front(), *part.lift);
    return true;
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    return false;
  }
}

}  // namespace

Expr Hamiltonian::Part::value(const Jet& z, Reading terms) const {
  return callback ? hamiltonian_of(z, *callback) : parse_term(z.u.graph(), term(), nullptr, terms);
}

Surrogate Hamiltonian::Part::approximation(const Jet& z) const {
  if (!surrogate) return {value(z), {}, {}};
  if (!gadget) return approximate(value(z), *surrogate, Purpose::flows);
  return approximate(value(z), *surrogate,
                     gadget->gadget == Gadget::conjugate ? Purpose::conjugation : Purpose::brackets);
}

void Hamiltonian::add_formula(std::string_view formula, std::string_view options) {
  Part part;
  part.options = options;
  part.formula = formula;
  add_text(std::move(part));
}

// Handles that were made before share the old vocabulary, and keep it.
void Hamiltonian::add_table(std::string_view name, std::vector<double> arguments, std::vector<double> values,
                            std::string_view options) {
  const Options none_yet(options, OptionsOf::table);
  auto vocabulary = std::make_shared<Vocabulary>(*vocabulary_);
  add_table_to(*vocabulary, std::make_shared<Spline>(std::string(name), std::move(arguments), std::move(values)));
  vocabulary_ = std::move(vocabulary);
}

void Hamiltonian::add_model(std::string_view options, std::string_view model_options) {
  Part part;
  part.options = options;
  part.formula = vocabulary_->model->source().text;
  part.model_options = model_options;
  add_text(std::move(part));
}

void Hamiltonian::add_text(Part part) {
  const Options given(part.options, OptionsOf::piece);
  part.gadget = read_gadget(given);
  part.lift = read_lift(given);
  part.surrogate = read_surrogate(given, vocabulary_);
  part.has_long_sums = !part.gadget && !part.surrogate && has_long_sums(part.term(), vocabulary_);
  if (!part.has_long_sums || (part.lift && !lifts_as_loops(part, vocabulary_))) check(part, vocabulary_);
  parts_.push_back(std::move(part));
}

void Hamiltonian::add_function(std::string_view kind, contact_function function, void* user, std::string_view options) {
  const Options given(options, OptionsOf::function);
  Part part;
  part.options = options;
  part.callback.emplace(parts_.size() + 1, kind, function, user);
  part.callback->thread_safe = given.get<bool>("thread_safe");
  part.lift = read_lift(given);
  if (part.lift) check(part, vocabulary_);
  parts_.push_back(std::move(part));
}

void Hamiltonian::add_method(std::string_view kind, contact_method method, void* user, std::string_view options) {
  Part part;
  part.options = options;
  part.callback.emplace(parts_.size() + 1, kind, method, user);
  const Options given(options, part.callback->kind == Callback::Kind::flow ? OptionsOf::flow : OptionsOf::method);
  part.callback->thread_safe = given.get<bool>("thread_safe");
  part.traits = MethodTraits(given, part.callback->kind);
  parts_.push_back(std::move(part));
}

void Hamiltonian::add_second_derivatives(contact_function function, void* user) {
  if (parts_.empty() || !parts_.back().callback || parts_.back().is_method()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "second derivatives belong to the last piece, which must be a function");
  }
  parts_.back().callback->second = function;
  parts_.back().callback->second_user = user;
}

void Hamiltonian::add_callback(const Callback& callback, std::string_view options) {
  if (callback.function != nullptr) {
    add_function(callback.kind_name(), callback.function, callback.user, options);
    add_second_derivatives(callback.second, callback.second_user);
  } else {
    add_method(callback.kind_name(), callback.method, callback.user, options);
  }
  parts_.back().callback->thread_safe = callback.thread_safe;
}

void Hamiltonian::check_callbacks(double t, double h, const double* z, std::int64_t length) const {
  check_states(*vocabulary_, t, z, length);
  if (!std::isfinite(h)) throw Error(CONTACT_ERROR_ARGUMENT, "the step size h is {}, but it must be finite", h);
  for (const Part& part : parts_) {
    if (part.callback) check_derivatives(*part.callback, *vocabulary_, t, h, {z, z + length});
  }
}

Expr Hamiltonian::value(const Jet& z, Reading terms) const {
  Vector values;
  for (const Part& part : parts_) {
    if (part.is_method()) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "the value of H is not known, since {} is a method", part.callback->name);
    }
    values.push_back(part.value(z, terms));
  }
  return sum(z.u.graph(), values);
}

}  // namespace contact
