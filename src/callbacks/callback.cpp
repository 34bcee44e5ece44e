#include "callbacks/callback.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "callbacks/caller_modes.hpp"
#include "error/error.hpp"
#include "lifts/prolongation.hpp"
#include "options/names.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

using Kind = Callback::Kind;

constexpr std::array kFunctionKinds{Named{"kinetic", Kind::kinetic}, Named{"potential", Kind::potential},
                                    Named{"strict", Kind::strict}, Named{"general", Kind::general},
                                    Named{"base_field", Kind::base_field}};
constexpr std::array kMethodKinds{Named{"symplectic", Kind::symplectic}, Named{"base_map", Kind::base_map},
                                  Named{"flow", Kind::flow}};

Vector invoke(const Callback& callback, std::size_t length, const Vector& arguments);

// The procedure by which a kernel calls a callback, for one lane after another. The arguments are y, then t unless the
// callback is a kinetic energy, and then τ if it is a method. The results are the outputs of the callback.
class Invocation : public Procedure {
 public:
  Invocation(const Callback& callback, std::size_t length, std::size_t arguments)
      : Procedure(callback.name, arguments, callback.outputs(length)), callback_(callback), length_(length) {}

  Worker start() const override {
    return [this, input = std::vector<double>(length_ + 2),
            output = std::vector<double>(results())](const Frame& frame) mutable {
      for (std::size_t lane = 0; lane < frame.lanes->count; ++lane) {
        if (!frame.lanes->active[lane]) continue;
        for (std::size_t i = 0; i < arguments(); ++i) input[i] = frame.arguments[frame.at(i, lane)];
        const contact_status status =
            callback_.run(input[length_], input[length_ + 1], input.data(), length_, output.data());
        if (status != CONTACT_OK) frame.fail(lane, status);
        for (std::size_t i = 0; i < output.size(); ++i) frame.results[frame.at(i, lane)] = output[i];
      }
    };
  }

  std::string explain(contact_status status) const override { return callback_.explain(status); }

  std::optional<std::size_t> slope(std::size_t result, std::size_t argument) const override {
    const std::size_t values = callback_.values(length_);
    if (callback_.function == nullptr || result >= values || argument >= length_) return std::nullopt;
    return values + argument * values + result;
  }

  Vector tangent(const CallSite& site, const Vector& variations) const override {
    if (callback_.second == nullptr) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "a Jacobian needs the second derivatives of every piece, and {}",
                  callback_.function == nullptr
                      ? name() + " is a method, which cannot give them"
                      : name() + " has none; give them with contact_hamiltonian_add_second_derivatives");
    }
    const auto along = [&](const Vector& outputs, std::size_t values) {
      Vector total(values, outputs.front().graph().constant(0));
      for (std::size_t j = 0; j < length_; ++j)
        total = total + variations[j] * slice(outputs, (j + 1) * values, values);
      return total;
    };
    const std::size_t values = callback_.values(length_);
    const Vector second = invoke(callback_.derivative(), length_, site.arguments);
    return joined(along(site.results, values), along(second, values * length_));
  }

 private:
  Callback callback_;
  std::size_t length_;
};

Vector invoke(const Callback& callback, std::size_t length, const Vector& arguments) {
  if (callback.outputs(length) > Graph::kMaxNodes) {
    throw Error(CONTACT_ERROR_LIMIT, "{} has {} outputs, and the limit is {}", callback.name, callback.outputs(length),
                Graph::kMaxNodes);
  }
  return call(std::make_shared<Invocation>(callback, length, arguments.size()), arguments);
}

Vector invoke(const Jet& z, const Callback& callback, const Vector& times) {
  const Vector state = as_state(z);
  Vector y;
  for (const std::size_t place : callback.places(z.x.size())) y.push_back(state[place]);
  return invoke(callback, y.size(), joined(y, times));
}

}  // namespace

Callback::Callback(std::size_t piece, std::string_view of_kind, contact_function code, void* context)
    : kind(value_named(kFunctionKinds, of_kind, "the kind of a function")),
      name(fmt::format("{}_callback{}", of_kind, piece)),
      function(code),
      user(context) {}

Callback::Callback(std::size_t piece, std::string_view of_kind, contact_method code, void* context)
    : kind(value_named(kMethodKinds, of_kind, "the kind of a method")),
      name(fmt::format("{}_callback{}", of_kind, piece)),
      method(code),
      user(context) {}

Roles Callback::roles() const {
  switch (kind) {
    case Kind::kinetic: return role::momentum;
    case Kind::potential: return role::position;
    case Kind::strict:
    case Kind::symplectic: return role::position | role::momentum;
    case Kind::base_field:
    case Kind::base_map: return role::position | role::action;
    default: return role::position | role::action | role::momentum;
  }
}

std::vector<std::size_t> Callback::places(std::size_t n) const {
  std::vector<std::size_t> found;
  for (std::size_t place = 0; place <= 2 * n; ++place) {
    const Roles beyond_x = place == n ? role::action : role::momentum;
    if ((roles() & (place < n ? role::position : beyond_x)) != 0) found.push_back(place);
  }
  return found;
}

std::size_t Callback::values(std::size_t length) const {
  return (method != nullptr || kind == Kind::base_field ? length : 1) * (is_derivative ? length : 1);
}

std::size_t Callback::outputs(std::size_t length) const {
  return method == nullptr || kind == Kind::base_map ? values(length) * (1 + length) : length + 1;
}

std::string_view Callback::kind_name() const {
  return function != nullptr ? name_in(kFunctionKinds, kind) : name_in(kMethodKinds, kind);
}

Callback Callback::derivative() const {
  Callback result = *this;
  result.name = "the derivative of " + name;
  result.function = std::exchange(result.second, nullptr);
  result.user = second_user;
  result.is_derivative = true;
  return result;
}

contact_status Callback::run(double t, double h, const double* y, std::size_t length, double* output) const noexcept {
  double* end = std::fill_n(output, outputs(length), 0);
  double* rest = output + values(length);
  contact_status status = CONTACT_OK;
  try {
    const InCallerModes modes;
    if (function != nullptr) {
      status = function(user, kind == Kind::kinetic ? 0 : t, y, static_cast<std::int64_t>(length), output, rest);
    } else {
      std::copy_n(y, length, output);
      status = method(user, t, h, output, static_cast<std::int64_t>(length), rest);
    }
  } catch (...) {
    return CONTACT_ERROR_CALLBACK;
  }
  if (status != CONTACT_OK) return status < 0 ? status : CONTACT_ERROR_CALLBACK;
  return std::all_of(output, end, [](double value) { return std::isfinite(value); }) ? CONTACT_OK
                                                                                     : CONTACT_ERROR_NOT_FINITE;
}

std::string Callback::explain(contact_status status) const {
  if (status == CONTACT_ERROR_NOT_FINITE) {
    return name + " gave a value that is not finite; check it, or use a smaller h";
  }
  if (status == CONTACT_ERROR_CALLBACK) {
    return name +
           " returned a positive status or threw an exception; return 0 for success, and a negative code for failure";
  }
  return fmt::format("{} returned the status {}", name, status);
}

Expr hamiltonian_of(const Jet& z, const Callback& function) {
  const Vector results =
      invoke(z, function, function.kind == Kind::kinetic ? Vector{} : Vector{z.u.graph().symbol(role::time)});
  if (function.kind != Kind::base_field) return results.front();
  return dot(slice(results, 0, z.p.size()), z.p) - results[z.p.size()];
}

Jet image_of(const Jet& z, const Callback& method, Expr tau) {
  const std::size_t n = z.x.size();
  const Vector results = invoke(z, method, {tau.graph().symbol(role::time), tau});
  if (method.kind == Kind::base_map) {
    return prolong_step(z, {slice(results, 0, n + 1), {n + 1, slice(results, n + 1, (n + 1) * (n + 1))}}, tau);
  }
  if (method.kind == Kind::symplectic) {
    return with_state(z, joined(joined(slice(results, 0, n), {z.u + results.back()}), slice(results, n, n)));
  }
  Jet next = with_state(z, results);
  next.factor = results.back();
  return counting_pole(next, tau);
}

}  // namespace contact
