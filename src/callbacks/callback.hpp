// The user's own code, as part of an expression.
#pragma once

#include <contact/contact.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

struct Callback {
  // Five kinds of function, and then three of method.
  enum class Kind : std::uint8_t { kinetic, potential, strict, general, base_field, symplectic, base_map, flow };

  // `piece` counts from 1, for messages.
  Callback(std::size_t piece, std::string_view of_kind, contact_function code, void* context);
  Callback(std::size_t piece, std::string_view of_kind, contact_method code, void* context);

  // Which of x, u and p make up its y.
  Roles roles() const;

  // Their places in the state.
  std::vector<std::size_t> places(std::size_t n) const;

  // The number of its outputs for a y of this length, and how many of them are values and not derivatives or extras.
  std::size_t outputs(std::size_t length) const;
  std::size_t values(std::size_t length) const;

  // Runs the user's code, and returns a status: a negative one of theirs, or one of ours if an output is not finite.
  contact_status run(double t, double h, const double* y, std::size_t length, double* output) const noexcept;

  std::string explain(contact_status status) const;

  std::string_view kind_name() const;

  // For a function with second derivatives: the function whose values are its first derivatives.
  Callback derivative() const;

  Kind kind;
  std::string name;
  contact_function function = nullptr;
  contact_method method = nullptr;
  void* user;
  bool thread_safe = false;
  contact_function second = nullptr;
  void* second_user = nullptr;
  bool is_derivative = false;
};

// The piece of H that a function stands for. It can be differentiated once.
Expr hamiltonian_of(const Jet& z, const Callback& function);

// The contact map that a method stands for, over the duration τ from the time t.
Jet image_of(const Jet& z, const Callback& method, Expr tau);

}  // namespace contact
