// Finds the switches of H: the places where H changes from one formula to another. abs(x − 2) has a switch where its
// argument x − 2 is zero, max(a, b) where a − b is zero, and a table at each of its knots. run/switches takes a run
// through them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "run/formulas/gradients.hpp"
#include "symbolic/spline.hpp"

namespace contact {

// This object never changes, so threads can share it.
class Switches {
 public:
  // An expression on which H switches. In the body of a looped sum, it stands for one switch in each term.
  struct Argument {
    Expr expression;
    const Spline* table;   // null if the switch is at zero
    bool may_jump;         // whether H itself may jump there, as a function of the state
    std::size_t gradient;  // its index among the gradients

    bool is_of_state() const { return expression.depends_on(role::state); }
  };

  // The arguments that stand outside all long sums, or those in the body of one nest of sums.
  struct Group {
    const Nest* nest;
    std::vector<Argument> arguments;
    BoundTape values;
  };

  // Null if H has no switch.
  static std::shared_ptr<const Switches> of(const Hamiltonian& hamiltonian, const Plan& plan);

  Switches(const Hamiltonian& hamiltonian, const Plan& plan);
  Switches(const Switches&) = delete;
  Switches& operator=(const Switches&) = delete;

  const Scope& scope() const { return scope_; }
  const std::vector<Group>& groups() const { return groups_; }
  const GradientTapes& gradients() const { return gradients_; }

  // The index among the gradients of H itself. There is none if a piece is a method, whose H is not known.
  const std::optional<std::size_t>& hamiltonian() const { return hamiltonian_; }

  std::size_t count() const { return count_; }  // with each term of a sum
  bool may_jump() const { return may_jump_; }
  bool has_tables() const { return has_tables_; }
  bool has_any_of_time() const { return has_any_of_time_; }

  // Whether the arguments of all tables are free of the state, and move at constant rates.
  bool are_tables_clocked() const { return are_tables_clocked_; }

  // Whether steps of a fixed size can go wrong in silence on a switch, so that they must be checked.
  bool concern_fixed_steps(bool is_tracked) const { return may_jump_ || has_tables_ || is_tracked; }

  // The argument in words for a message.
  std::string text_of(const Argument& argument) const;

  // Lines for the description of a method.
  std::string describe(bool has_tolerance) const;

 private:
  void add_group(Expr root, const Nest* nest);

  Scope scope_;
  GradientTapes gradients_;
  std::vector<Group> groups_;
  std::optional<std::size_t> hamiltonian_;
  std::size_t count_ = 0;
  bool may_jump_ = false;
  bool has_tables_ = false;
  bool are_tables_clocked_ = true;
  bool has_any_of_time_ = false;
};

}  // namespace contact
