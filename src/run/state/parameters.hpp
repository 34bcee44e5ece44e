// The parameters of an integrator or an ensemble, by name.
#pragma once

#include <string_view>
#include <vector>

#include "backend/execute/tables.hpp"
#include "symbolic/graph.hpp"

namespace contact {

class Parameters {
 public:
  // All unset. The graph must outlive them.
  explicit Parameters(const Graph& graph);

  // For another plan of the same Hamiltonian, whose parameters are the same.
  void move_to(const Graph& graph) { graph_ = &graph; }

  // Refuses a name that H does not use.
  std::size_t index_of(std::string_view name) const;

  // One value for all members, or one for each. Changes nothing if it refuses.
  void set(std::string_view name, const double* values, std::size_t count);

  // The elements name[1] to name[length], for all members. Changes nothing if it refuses.
  void set_array(std::string_view name, const double* values, std::int64_t length);

  bool are_set() const { return unset_ == 0; }

  // Refuses with the name of a parameter that has no value.
  void require_all() const {
    if (unset_ > 0) refuse_unset();
  }

  const ParameterValues& values() const { return values_; }

  // For each parameter, whether it has one value for each member.
  std::vector<bool> varying() const;

  std::vector<double> of_member(std::size_t member) const;

  // One line, or none if there are no parameters.
  std::string describe() const;

 private:
  void assign(std::size_t parameter, const double* values, std::size_t count);
  bool is_set(std::size_t parameter) const;
  [[noreturn]] void refuse_unset() const;

  const Graph* graph_;
  ParameterValues values_;  // NaN stands for unset
  std::size_t unset_;
};

}  // namespace contact
