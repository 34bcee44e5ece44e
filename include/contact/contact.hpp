// libcontact for C++17: handles that free themselves, and exceptions in place of statuses. Each member calls the
// function of its name in contact.h, which documents it. Handles move, and do not copy.
#pragma once

#include <contact/contact.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace contact {
inline namespace v1 {

class Error : public std::runtime_error {
 public:
  Error(contact_status status, const char* message) : std::runtime_error(message), status_(status) {}

  contact_status status() const noexcept { return status_; }

 private:
  contact_status status_;
};

// What choose_step throws if no step size reaches the tolerance.
class ToleranceError : public Error {
 public:
  ToleranceError(const char* message, double error) : Error(CONTACT_ERROR_TOLERANCE, message), error_(error) {}

  // Of the best trial, or infinity.
  double error() const noexcept { return error_; }

 private:
  double error_;
};

// Contiguous doubles that belong to someone else: a vector, an array, an Eigen matrix, or a pointer with a length.
template <class Value>
class Span {
 public:
  Span(Value* data, std::int64_t size) : data_(data), size_(size) {}

  template <class Array, class = decltype(static_cast<Value*>(std::data(std::declval<Array&>())))>
  Span(Array&& array)  // NOLINT(bugprone-forwarding-reference-overload): a Span is such an array, and copies the same
      : Span(std::data(array), static_cast<std::int64_t>(std::size(array))) {}

  Value* data() const { return data_; }
  std::int64_t size() const { return size_; }
  Value* begin() const { return data_; }
  Value* end() const { return data_ + size_; }
  Value& operator[](std::int64_t i) const { return data_[i]; }

 private:
  Value* data_;
  std::int64_t size_;
};

// Callbacks. A value or an extra that is one number has length 1. The first exception that one throws on the calling
// thread comes out of the call that ran it. On another thread it stops its member with CONTACT_ERROR_CALLBACK.
using Function = std::function<void(double t, Span<const double> y, Span<double> value, Span<double> derivative)>;
using Method = std::function<void(double t, double h, Span<double> y, Span<double> extra)>;
using SecondDerivatives = std::function<void(double t, Span<const double> y, Span<double> second)>;

// Returns true to go on. With false, the call throws CONTACT_ERROR_CANCELLED.
using Progress = std::function<bool(double t, double fraction)>;

// How a call that steps has ended: where it was to, or at an event that was to stop it.
enum class Outcome { arrived, stopped };

struct StepChoice {
  double h = 0;
  double error = 0;
};

struct Zero {
  std::int64_t event = 0;  // from 0
  double t = 0;
  std::vector<double> state;  // or the values of the event's option log
  std::int64_t member = 0;    // of an ensemble, from 0
};

struct Conformal {
  double log_factor = 0;
  std::int32_t sign = 1;
};

struct Classification {
  bool strict;
  std::int64_t degree;  // in p, or -1
};

// What list_options tells of an option. All but the name are for people to read.
struct OptionHelp {
  std::string name;
  std::string values;
  std::string by_default;
  std::string meaning;
};

namespace detail {

inline void check(contact_status status) {
  if (status != CONTACT_OK) throw Error(status, contact_last_error());
}

// C would read only as far as a NUL.
inline const char* c_string(const std::string& text) {
  if (text.find('\0') != std::string::npos) throw Error(CONTACT_ERROR_ARGUMENT, "a string holds a NUL");
  return text.c_str();
}

inline std::size_t count_formulas(const std::string& formulas) {
  return static_cast<std::size_t>(std::count(formulas.begin(), formulas.end(), ';')) + 1;
}

inline std::int64_t length_of(std::string_view bytes) { return static_cast<std::int64_t>(bytes.size()); }

template <class Write, class... Arguments>
std::string bytes_of(Write write, Arguments... arguments) {
  std::int64_t needed = 0;
  check(write(arguments..., nullptr, 0, &needed));
  std::string bytes(static_cast<std::size_t>(needed), '\0');
  check(write(arguments..., bytes.data(), needed, &needed));
  return bytes;
}

template <class Write, class... Arguments>
std::string text_of(Write write, Arguments... arguments) {
  std::string text = bytes_of(write, arguments...);
  text.pop_back();  // the NUL
  return text;
}

// An empty text has no parts, and a separator at the end starts no new part.
inline std::vector<std::string> parts_of(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0; begin < text.size(); begin += parts.back().size() + 1) {
    parts.push_back(text.substr(begin, text.find(separator, begin) - begin));
  }
  return parts;
}

inline std::exception_ptr& pending() {
  thread_local std::exception_ptr exception;
  return exception;
}

// For a call that may enter callbacks, which may make such calls themselves. Throws what one of them threw.
template <class Call>
contact_status rethrowing(Call call) {
  const std::exception_ptr outer = std::exchange(pending(), nullptr);
  const contact_status status = call();
  if (const std::exception_ptr thrown = std::exchange(pending(), outer)) std::rethrow_exception(thrown);
  return status;
}

template <class Call>
void calling_back(Call call) {
  check(rethrowing(call));
}

// For such a call that an event may stop.
template <class Call>
Outcome running(Call call) {
  const contact_status status = rethrowing(call);
  if (status == CONTACT_STOPPED) return Outcome::stopped;
  check(status);
  return Outcome::arrived;
}

struct Callback {
  Function function;
  Method method;
  SecondDerivatives second;
  bool has_jacobian;

  template <class Call>
  static contact_status guarded(Call call) noexcept {
    try {
      call();
      return CONTACT_OK;
    } catch (...) {
      if (!pending()) pending() = std::current_exception();
      return CONTACT_ERROR_CALLBACK;
    }
  }

  static contact_status call_function(void* user, double t, const double* y, std::int64_t length, double* value,
                                      double* derivative) {
    const auto& self = *static_cast<const Callback*>(user);
    const std::int64_t values = self.has_jacobian ? length : 1;
    return guarded([&] {
      self.function(t, {y, length}, Span<double>(value, values), Span<double>(derivative, values * length));
    });
  }

  static contact_status call_method(void* user, double t, double h, double* y, std::int64_t length, double* extra) {
    const auto& self = *static_cast<const Callback*>(user);
    return guarded([&] {
      self.method(t, h, Span<double>(y, length), Span<double>(extra, self.has_jacobian ? length * length : 1));
    });
  }

  static contact_status call_second(void* user, double t, const double* y, std::int64_t length, double* /*room*/,
                                    double* second) {
    const auto& self = *static_cast<const Callback*>(user);
    const std::int64_t values = self.has_jacobian ? length : 1;
    return guarded([&] { self.second(t, {y, length}, Span<double>(second, values * length * length)); });
  }
};

// Keeps the progress callback of one handle, at an address that a move does not change.
class Reporter {
 public:
  template <class Set, class Opaque>
  void replace(Set set, Opaque* handle, Progress progress, const std::string& options) {
    auto next = progress ? std::make_unique<Progress>(std::move(progress)) : nullptr;
    check(set(handle, next ? call : nullptr, next.get(), c_string(options)));
    progress_ = std::move(next);
  }

 private:
  static contact_status call(void* user, double t, double fraction) {
    bool goes_on = false;
    Callback::guarded([&] { goes_on = (*static_cast<const Progress*>(user))(t, fraction); });
    return goes_on ? CONTACT_OK : CONTACT_ERROR_CANCELLED;
  }

  std::unique_ptr<Progress> progress_;
};

template <class Opaque, void (*Free)(Opaque*)>
class Handle {
 public:
  // For the functions of contact.h. The object still owns it.
  Opaque* get() { return handle_.get(); }
  const Opaque* get() const { return handle_.get(); }

  std::int64_t dimension() const { return n_; }

 protected:
  using Callbacks = std::vector<std::shared_ptr<Callback>>;

  template <class Create, class... Arguments>
  Handle(std::int64_t n, Callbacks callbacks, Create create, Arguments... arguments)
      : n_(n), callbacks_(std::move(callbacks)) {
    Opaque* made = nullptr;
    check(create(arguments..., &made));
    handle_.reset(made);
  }

  // For a handle that has been loaded or parsed.
  void set_dimension(std::int64_t n) { n_ = n; }

  std::size_t state_size() const { return static_cast<std::size_t>(2 * n_ + 1); }

  // Every handle that may call a callback shares in keeping it.
  template <class Other>
  static const Callbacks& callbacks_of(const Other& other) {
    return other.callbacks_;
  }

  Callback* keep(Callback callback) {
    return callbacks_.emplace_back(std::make_shared<Callback>(std::move(callback))).get();
  }

 private:
  template <class Other, void (*)(Other*)>
  friend class Handle;

  struct Deleter {
    void operator()(Opaque* handle) const { Free(handle); }
  };

  std::int64_t n_;
  Callbacks callbacks_;
  std::unique_ptr<Opaque, Deleter> handle_;
};

}  // namespace detail

class Hamiltonian : public detail::Handle<contact_hamiltonian, contact_hamiltonian_free> {
 public:
  explicit Hamiltonian(std::int64_t n = 1) : Handle(n, {}, contact_hamiltonian_create, n) {}
  explicit Hamiltonian(const std::string& formula, std::int64_t n = 1) : Hamiltonian(n) { add_formula(formula); }

  // Finds n by itself.
  static Hamiltonian parse(const std::string& model, const std::string& options = "") {
    return {Parsed(), model, options};
  }

  void add_formula(const std::string& formula, const std::string& options = "") {
    detail::check(contact_hamiltonian_add_formula(get(), detail::c_string(formula), detail::c_string(options)));
  }

  void add_table(const std::string& name, Span<const double> arguments, Span<const double> values,
                 const std::string& options = "") {
    if (arguments.size() != values.size())
      throw Error(CONTACT_ERROR_ARGUMENT, "a table needs one value for each argument");
    detail::check(contact_hamiltonian_add_table(get(), detail::c_string(name), arguments.data(), values.data(),
                                                values.size(), detail::c_string(options)));
  }

  void add_function(const std::string& kind, Function function, const std::string& options = "") {
    detail::check(contact_hamiltonian_add_function(get(), detail::c_string(kind), detail::Callback::call_function,
                                                   keep({std::move(function), {}, {}, kind == "base_field"}),
                                                   detail::c_string(options)));
    is_base_field_ = kind == "base_field";
  }

  // For a y of length m, `second` has m * m values, and for a base_field m * m * m.
  void add_second_derivatives(SecondDerivatives second) {
    detail::check(contact_hamiltonian_add_second_derivatives(get(), detail::Callback::call_second,
                                                             keep({{}, {}, std::move(second), is_base_field_})));
  }

  void add_method(const std::string& kind, Method method, const std::string& options = "") {
    detail::check(contact_hamiltonian_add_method(get(), detail::c_string(kind), detail::Callback::call_method,
                                                 keep({{}, std::move(method), {}, kind == "base_map"}),
                                                 detail::c_string(options)));
  }

  void check_callbacks(double t, double h, Span<const double> z) const {
    detail::calling_back([&] { return contact_hamiltonian_check_callbacks(get(), t, h, z.data(), z.size()); });
  }

  std::int64_t size(const std::string& name) const {
    std::int64_t value = 0;
    detail::check(contact_hamiltonian_get_size(get(), detail::c_string(name), &value));
    return value;
  }

 private:
  struct Parsed {};

  Hamiltonian(Parsed /*tag*/, const std::string& model, const std::string& options)
      : Handle(0, {}, contact_hamiltonian_parse, detail::c_string(model), detail::c_string(options)) {
    set_dimension(size("n"));
  }

  bool is_base_field_ = false;  // of the last function
};

class Integrator : public detail::Handle<contact_integrator, contact_integrator_free> {
 public:
  explicit Integrator(const Hamiltonian& hamiltonian, const std::string& options = "")
      : Handle(hamiltonian.dimension(), callbacks_of(hamiltonian), contact_integrator_create, hamiltonian.get(),
               detail::c_string(options)) {}

  static Integrator load(const std::string& path, const std::string& options = "") {
    return {nullptr, options, contact_integrator_load, detail::c_string(path)};
  }

  static Integrator load(const std::string& path, const Hamiltonian& callbacks, const std::string& options = "") {
    return {&callbacks, options, contact_integrator_load, detail::c_string(path)};
  }

  static Integrator load_from_memory(std::string_view bytes, const std::string& options = "") {
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the length follows
    return {nullptr, options, contact_integrator_load_from_memory, bytes.data(), detail::length_of(bytes)};
  }

  static Integrator load_from_memory(std::string_view bytes, const Hamiltonian& callbacks,
                                     const std::string& options = "") {
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the length follows
    return {&callbacks, options, contact_integrator_load_from_memory, bytes.data(), detail::length_of(bytes)};
  }

  void set_parameter(const std::string& name, double value) {
    detail::check(contact_integrator_set_parameter(get(), detail::c_string(name), value));
  }

  void set_parameter_array(const std::string& name, Span<const double> values) {
    detail::check(contact_integrator_set_parameter_array(get(), detail::c_string(name), values.data(), values.size()));
  }

  void set_parameter_array(const std::string& name, std::initializer_list<double> values) {
    set_parameter_array(name, Span<const double>(values));
  }

  void set_state(double t, Span<const double> z) {
    detail::check(contact_integrator_set_state(get(), t, z.data(), z.size()));
  }

  void set_state(double t, std::initializer_list<double> z) { set_state(t, Span<const double>(z)); }

  // The names are separated by ";", as in set_start(0, "a; b'", {1, 0.5}).
  void set_start(double t, const std::string& names, Span<const double> values) {
    detail::check(contact_integrator_set_start(get(), t, detail::c_string(names), values.data(), values.size()));
  }

  void set_start(double t, const std::string& names, std::initializer_list<double> values) {
    set_start(t, names, Span<const double>(values));
  }

  Outcome step(double h, std::int64_t steps = 1) {
    return detail::running([&] { return contact_integrator_step(get(), h, steps); });
  }

  Outcome advance(double t_end, double h) {
    return detail::running([&] { return contact_integrator_advance(get(), t_end, h); });
  }

  // The array is yours, so it has the values up to where the run ended also after an exception.
  Outcome sample(double t_end, double h, Span<const double> times, const std::string& formulas, Span<double> values) {
    return sample_by(t_end, h, times, detail::c_string(formulas), values);
  }

  Outcome sample(double t_end, double h, Span<const double> times, Span<double> z) {
    return sample_by(t_end, h, times, nullptr, z);
  }

  StepChoice choose_step(double t_end, double tolerance, const std::string& options = "") {
    const char* settings = detail::c_string(options);
    StepChoice choice;
    const contact_status status = detail::rethrowing(
        [&] { return contact_integrator_choose_step(get(), t_end, tolerance, settings, &choice.h, &choice.error); });
    if (status == CONTACT_ERROR_TOLERANCE) throw ToleranceError(contact_last_error(), choice.error);
    detail::check(status);
    return choice;
  }

  // nullptr removes it.
  void set_progress(Progress progress, const std::string& options = "") {
    reporter_.replace(contact_integrator_set_progress, get(), std::move(progress), options);
  }

  // Returns the time.
  double get_state(Span<double> z) const {
    double t = 0;
    detail::check(contact_integrator_get_state(get(), &t, z.data(), z.size()));
    return t;
  }

  std::vector<double> state() const {
    std::vector<double> z(state_size());
    get_state(z);
    return z;
  }

  double time() const { return get_state(std::vector<double>(state_size())); }

  Conformal conformal() const {
    Conformal c;
    detail::check(contact_integrator_get_conformal(get(), &c.log_factor, &c.sign));
    return c;
  }

  std::int64_t poles() const {
    std::int64_t count = 0;
    detail::check(contact_integrator_get_poles(get(), &count));
    return count;
  }

  void evaluate(const std::string& formulas, Span<double> values) const {
    const char* text = detail::c_string(formulas);
    detail::calling_back([&] { return contact_integrator_evaluate(get(), text, values.data(), values.size()); });
  }

  std::vector<double> evaluate(const std::string& formulas) const {
    std::vector<double> values(detail::count_formulas(formulas));
    evaluate(formulas, values);
    return values;
  }

  void add_event(const std::string& formula, const std::string& options = "") {
    detail::check(contact_integrator_add_event(get(), detail::c_string(formula), detail::c_string(options)));
  }

  void clear_events() { detail::check(contact_integrator_clear_events(get())); }

  // Takes the whole log, the oldest first.
  std::vector<Zero> take_zeros() {
    const std::int64_t count = size("zeros");
    const std::int64_t length = size("logged");
    std::vector<Zero> zeros(static_cast<std::size_t>(count),
                            {0, 0, std::vector<double>(static_cast<std::size_t>(length))});
    for (Zero& zero : zeros) {
      detail::check(contact_integrator_take_zeros(get(), &zero.event, &zero.t, 1, zero.state.data(), length));
    }
    return zeros;
  }

  void track(const std::string& kind, const std::string& options = "") {
    detail::check(contact_integrator_track(get(), detail::c_string(kind), detail::c_string(options)));
  }

  void get_jacobian(Span<double> jacobian) const {
    detail::check(contact_integrator_get_jacobian(get(), jacobian.data(), jacobian.size()));
  }

  // Column-major, with size("columns") columns.
  std::vector<double> jacobian() const {
    std::vector<double> columns(state_size() * static_cast<std::size_t>(size("columns")));
    get_jacobian(columns);
    return columns;
  }

  std::vector<double> lyapunov() const {
    const std::int64_t count = size("exponents");
    std::vector<double> exponents(static_cast<std::size_t>(count));
    detail::check(contact_integrator_get_lyapunov(get(), exponents.data(), count));
    return exponents;
  }

  double defect(double h) const {
    double value = 0;
    detail::calling_back([&] { return contact_integrator_get_defect(get(), h, &value); });
    return value;
  }

  std::int64_t size(const std::string& name) const {
    std::int64_t value = 0;
    detail::check(contact_integrator_get_size(get(), detail::c_string(name), &value));
    return value;
  }

  std::vector<std::string> names(const std::string& kind) const {
    return detail::parts_of(detail::text_of(contact_integrator_get_names, get(), detail::c_string(kind)), ';');
  }

  std::string describe() const { return detail::text_of(contact_integrator_describe, get()); }

  std::string equations() const { return detail::text_of(contact_integrator_get_equations, get()); }

  std::string modified_hamiltonian(const std::string& options = "") const {
    return detail::text_of(contact_integrator_get_modified_hamiltonian, get(), detail::c_string(options));
  }

  void save(const std::string& path) const { detail::check(contact_integrator_save(get(), detail::c_string(path))); }

  std::string save_to_memory() const { return detail::bytes_of(contact_integrator_save_to_memory, get()); }

 private:
  template <class Load, class... Source>
  Integrator(const Hamiltonian* callbacks, const std::string& options, Load load_from, Source... source)
      : Handle(0, callbacks == nullptr ? Callbacks() : callbacks_of(*callbacks), load_from, source...,
               callbacks == nullptr ? nullptr : callbacks->get(), detail::c_string(options)) {
    set_dimension(size("n"));
  }

  Outcome sample_by(double t_end, double h, Span<const double> times, const char* formulas, Span<double> values) {
    return detail::running([&] {
      return contact_integrator_sample(get(), t_end, h, times.data(), times.size(), formulas, values.data(),
                                       values.size());
    });
  }

  detail::Reporter reporter_;
};

class Ensemble : public detail::Handle<contact_ensemble, contact_ensemble_free> {
 public:
  Ensemble(const Integrator& integrator, std::int64_t count, const std::string& options = "")
      : Handle(integrator.dimension(), callbacks_of(integrator), contact_ensemble_create, integrator.get(), count,
               detail::c_string(options)),
        count_(count) {}

  static Ensemble load(const std::string& path, const std::string& options = "") {
    return {nullptr, options, contact_ensemble_load, detail::c_string(path)};
  }

  static Ensemble load(const std::string& path, const Hamiltonian& callbacks, const std::string& options = "") {
    return {&callbacks, options, contact_ensemble_load, detail::c_string(path)};
  }

  static Ensemble load_from_memory(std::string_view bytes, const std::string& options = "") {
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the length follows
    return {nullptr, options, contact_ensemble_load_from_memory, bytes.data(), detail::length_of(bytes)};
  }

  static Ensemble load_from_memory(std::string_view bytes, const Hamiltonian& callbacks,
                                   const std::string& options = "") {
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the length follows
    return {&callbacks, options, contact_ensemble_load_from_memory, bytes.data(), detail::length_of(bytes)};
  }

  std::int64_t count() const { return count_; }

  void set_states(double t, Span<const double> z) {
    detail::check(contact_ensemble_set_states(get(), t, z.data(), z.size()));
  }

  void set_starts(double t, const std::string& names, Span<const double> values) {
    detail::check(contact_ensemble_set_starts(get(), t, detail::c_string(names), values.data(), values.size()));
  }

  void set_parameter(const std::string& name, Span<const double> values) {
    detail::check(contact_ensemble_set_parameter(get(), detail::c_string(name), values.data(), values.size()));
  }

  void set_parameter(const std::string& name, double value) { set_parameter(name, Span<const double>(&value, 1)); }

  void set_parameter_array(const std::string& name, Span<const double> values) {
    detail::check(contact_ensemble_set_parameter_array(get(), detail::c_string(name), values.data(), values.size()));
  }

  void set_parameter_array(const std::string& name, std::initializer_list<double> values) {
    set_parameter_array(name, Span<const double>(values));
  }

  // If members have failed it throws CONTACT_ERROR_MEMBERS_FAILED, after the others have taken their steps.
  void step(double h, std::int64_t steps = 1) {
    detail::calling_back([&] { return contact_ensemble_step(get(), h, steps); });
  }

  void advance(double t_end, double h) {
    detail::calling_back([&] { return contact_ensemble_advance(get(), t_end, h); });
  }

  // The array is yours, so it has the values up to where the run ended also after an exception.
  void sample(double t_end, double h, Span<const double> times, const std::string& formulas, Span<double> values) {
    sample_by(t_end, h, times, detail::c_string(formulas), values);
  }

  void sample(double t_end, double h, Span<const double> times, Span<double> z) {
    sample_by(t_end, h, times, nullptr, z);
  }

  // nullptr removes it.
  void set_progress(Progress progress, const std::string& options = "") {
    reporter_.replace(contact_ensemble_set_progress, get(), std::move(progress), options);
  }

  void evaluate(const std::string& formulas, Span<double> values) const {
    const char* text = detail::c_string(formulas);
    detail::calling_back([&] { return contact_ensemble_evaluate(get(), text, values.data(), values.size()); });
  }

  std::vector<double> evaluate(const std::string& formulas) const {
    std::vector<double> values(detail::count_formulas(formulas) * static_cast<std::size_t>(count_));
    evaluate(formulas, values);
    return values;
  }

  // Returns the time of the running members.
  double get_states(Span<double> z) const {
    double t = 0;
    detail::check(contact_ensemble_get_states(get(), &t, z.data(), z.size()));
    return t;
  }

  std::vector<double> states() const {
    std::vector<double> z(state_size() * static_cast<std::size_t>(count_));
    get_states(z);
    return z;
  }

  std::vector<contact_status> statuses() const { return each(contact_ensemble_get_status); }
  std::vector<double> times() const { return each(contact_ensemble_get_times); }
  std::vector<std::int64_t> poles() const { return each(contact_ensemble_get_poles); }

  std::vector<Conformal> conformal() const {
    std::vector<double> log_factors(static_cast<std::size_t>(count_));
    std::vector<std::int32_t> signs(log_factors.size());
    detail::check(contact_ensemble_get_conformal(get(), log_factors.data(), signs.data(), count_));
    std::vector<Conformal> factors(signs.size());
    for (std::size_t i = 0; i < factors.size(); ++i) factors[i] = {log_factors[i], signs[i]};
    return factors;
  }

  // Takes the whole log, ordered by member and then by time.
  std::vector<Zero> take_zeros() {
    const std::int64_t count = size("zeros");
    const std::int64_t length = size("logged");
    std::vector<Zero> zeros(static_cast<std::size_t>(count),
                            {0, 0, std::vector<double>(static_cast<std::size_t>(length))});
    for (Zero& zero : zeros) {
      detail::check(
          contact_ensemble_take_zeros(get(), &zero.member, &zero.event, &zero.t, 1, zero.state.data(), length));
    }
    return zeros;
  }

  // These two give one member after another, each as an Integrator does.
  std::vector<double> jacobians() const {
    return each(contact_ensemble_get_jacobians, (2 * dimension() + 1) * size("columns"));
  }

  std::vector<double> lyapunov() const { return each(contact_ensemble_get_lyapunov, size("exponents")); }

  std::int64_t size(const std::string& name) const {
    std::int64_t value = 0;
    detail::check(contact_ensemble_get_size(get(), detail::c_string(name), &value));
    return value;
  }

  std::string describe() const { return detail::text_of(contact_ensemble_describe, get()); }

  void save(const std::string& path) const { detail::check(contact_ensemble_save(get(), detail::c_string(path))); }

  std::string save_to_memory() const { return detail::bytes_of(contact_ensemble_save_to_memory, get()); }

 private:
  template <class Load, class... Source>
  Ensemble(const Hamiltonian* callbacks, const std::string& options, Load load_from, Source... source)
      : Handle(0, callbacks == nullptr ? Callbacks() : callbacks_of(*callbacks), load_from, source...,
               callbacks == nullptr ? nullptr : callbacks->get(), detail::c_string(options)),
        count_(size("members")) {
    set_dimension(size("n"));
  }

  void sample_by(double t_end, double h, Span<const double> times, const char* formulas, Span<double> values) {
    detail::calling_back([&] {
      return contact_ensemble_sample(get(), t_end, h, times.data(), times.size(), formulas, values.data(),
                                     values.size());
    });
  }

  template <class Value>
  std::vector<Value> each(contact_status (*read)(const contact_ensemble*, Value*, std::int64_t),
                          std::int64_t width = 1) const {
    std::vector<Value> values(static_cast<std::size_t>(count_ * width));
    detail::check(read(get(), values.data(), count_ * width));
    return values;
  }

  std::int64_t count_;
  detail::Reporter reporter_;
};

class Map : public detail::Handle<contact_map, contact_map_free> {
 public:
  explicit Map(std::int64_t n = 1) : Handle(n, {}, contact_map_create, n) {}

  void add_formula(const std::string& kind, const std::string& formulas, const std::string& options = "") {
    detail::check(
        contact_map_add_formula(get(), detail::c_string(kind), detail::c_string(formulas), detail::c_string(options)));
  }

  void add_map(const Map& next) { detail::check(contact_map_add_map(get(), next.get())); }

  void set_parameter(const std::string& name, double value) {
    detail::check(contact_map_set_parameter(get(), detail::c_string(name), value));
  }

  Conformal apply(Span<double> z) {
    Conformal c;
    detail::check(contact_map_apply(get(), z.data(), z.size(), &c.log_factor, &c.sign));
    return c;
  }
};

inline std::string derive(std::int64_t n, const std::string& operation, const std::string& formulas,
                          const std::string& options = "") {
  return detail::text_of(contact_formula_derive, n, detail::c_string(operation), detail::c_string(formulas),
                         detail::c_string(options));
}

inline Classification classify(std::int64_t n, const std::string& formula) {
  std::int32_t strict = 0;
  std::int64_t degree = 0;
  detail::check(contact_formula_classify(n, detail::c_string(formula), &strict, &degree));
  return {strict == 1, degree};
}

// The options of the function of contact.h with this name.
inline std::vector<OptionHelp> list_options(const std::string& name) {
  std::vector<OptionHelp> options;
  for (const std::string& line :
       detail::parts_of(detail::text_of(contact_list_options, detail::c_string(name)), '\n')) {
    const std::vector<std::string> fields = detail::parts_of(line, '\t');
    options.push_back({fields.at(0), fields.at(1), fields.at(2), fields.at(3)});
  }
  return options;
}

inline std::int32_t abi_version() { return contact_abi_version(); }

}  // namespace v1
}  // namespace contact
