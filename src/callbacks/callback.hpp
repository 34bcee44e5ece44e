// Wraps the user's own code, so that the planner can use it in expressions. A callback is either a function, which
// gives a term of H with its gradient, or a method, which takes a whole substep. contact.h has the signatures.
//
// A callback sees only those variables of the state that its kind needs. That vector is called y. For a potential, y =
// x.
#pragma once

#include <contact/contact.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

struct Callback {
  // The kinds symplectic, base_map and flow are methods, and the others are functions.
  enum class Kind : std::uint8_t { kinetic, potential, strict, general, base_field, symplectic, base_map, flow };

  // `piece` is the number of the part of H, counted from 1. It goes into the callback's name, which messages use.
  Callback(std::size_t piece, std::string_view of_kind, contact_function code, void* context);
  Callback(std::size_t piece, std::string_view of_kind, contact_method code, void* context);

  // Which of x, u and p are in y.
  Roles roles() const;

  // The index in the state of each component of y.
  std::vector<std::size_t> places(std::size_t n) const;

  // How many numbers the callback writes for a y of this length, and how many of those are values. The values come
  // first. After them come their derivatives by y₁, then those by y₂ and so on, or else the G or the c of a method.
  std::size_t outputs(std::size_t length) const;
  std::size_t values(std::size_t length) const;

  // Runs the user's code. A negative status from that code is returned as it is. A positive status or an exception
  // gives CONTACT_ERROR_CALLBACK, and an output that is not finite gives CONTACT_ERROR_NOT_FINITE.
  contact_status run(double t, double h, const double* y, std::size_t length, double* output) const noexcept;

  // The message for a status that run() has returned.
  std::string explain(contact_status status) const;

  std::string_view kind_name() const;

  // For a function that has second derivatives, returns the callback that computes them. The values of that callback
  // are the first derivatives of this one.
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

// The term of H that a function stands for. The expression can be differentiated once.
Expr hamiltonian_of(const Jet& z, const Callback& function);

// The contact map that a method stands for, over the duration τ from the time t.
Jet image_of(const Jet& z, const Callback& method, Expr tau);

}  // namespace contact
