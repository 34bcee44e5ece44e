// The parameters of an integrator or an ensemble, by name.
#pragma once

#include <string_view>
#include <vector>

#include "backend/execute/tables.hpp"
#include "symbolic/graph.hpp"

namespace contact {

class Parameters {
 public:
  // The parameters of this graph, with no values yet. The graph must outlive this object.
  explicit Parameters(const Graph& graph);

  // Changes to the graph of another plan for the same Hamiltonian, which has the same parameters.
  void move_to(const Graph& graph) { graph_ = &graph; }

  // Refuses a name that H does not use.
  std::size_t index_of(std::string_view name) const;

  // Sets one value for all members if `count` is 1, and else one for each member. If this throws, nothing has changed.
  void set(std::string_view name, const double* values, std::size_t count);

  // Sets name[1] to name[length], with the same values for all members. If this throws, nothing has changed.
  void set_array(std::string_view name, const double* values, std::int64_t length);

  bool are_set() const { return unset_ == 0; }

  // Throws an error that names the parameters which have no value, if there are any.
  void require_all() const {
    if (unset_ > 0) refuse_unset();
  }

  const ParameterValues& values() const { return values_; }

  // For each parameter, whether it has one value for each member.
  std::vector<bool> varying() const;

  std::vector<double> of_member(std::size_t member) const;

  // A line that lists the parameters with their values, or "" if there are no parameters.
  std::string describe() const;

 private:
  void assign(std::size_t parameter, const double* values, std::size_t count);
  bool is_set(std::size_t parameter) const;
  [[noreturn]] void refuse_unset() const;

  const Graph* graph_;
  ParameterValues values_;  // a parameter with no value is NaN
  std::size_t unset_;
};

}  // namespace contact
