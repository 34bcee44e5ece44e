#include "options/owners.hpp"

#include <algorithm>

#include "error/error.hpp"

namespace contact {

const std::vector<OptionOwner>& option_owners() {
  using Of = OptionsOf;
  static const std::vector<OptionOwner> owners{
      {Of::integrator, "an integrator", {"contact_integrator_create"}},
      {Of::piece, "a piece", {"contact_hamiltonian_add_formula"}},
      {Of::model, "a model", {"contact_hamiltonian_parse"}, Of::piece},
      {Of::table, "a table", {"contact_hamiltonian_add_table"}},
      {Of::function, "a function", {"contact_hamiltonian_add_function"}},
      {Of::method, "a method of the kind symplectic or base_map", {"contact_hamiltonian_add_method"}},
      {Of::flow, "a method that is an exact flow", {"contact_hamiltonian_add_method"}},
      {Of::ensemble, "an ensemble", {"contact_ensemble_create"}},
      {Of::loaded_integrator,
       "loading an integrator",
       {"contact_integrator_load", "contact_integrator_load_from_memory"}},
      {Of::loaded_ensemble, "loading an ensemble", {"contact_ensemble_load", "contact_ensemble_load_from_memory"}},
      {Of::event, "an event", {"contact_integrator_add_event"}},
      {Of::progress, "a progress callback", {"contact_integrator_set_progress", "contact_ensemble_set_progress"}},
      {Of::tracking, "tracking", {"contact_integrator_track"}},
      {Of::step_choice, "choosing a step", {"contact_integrator_choose_step"}},
      {Of::modified_hamiltonian, "a modified Hamiltonian", {"contact_integrator_get_modified_hamiltonian"}},
      {Of::approximation, "the operations depth_one and surrogate", {"contact_formula_derive"}},
      {Of::algebra, "the other operations on formulas", {"contact_formula_derive"}},
      {Of::map, "a map", {"contact_map_add_formula"}},
  };
  return owners;
}

const OptionOwner& owner_of(OptionsOf id) {
  const std::vector<OptionOwner>& owners = option_owners();
  const auto found = std::find_if(owners.begin(), owners.end(), [id](const OptionOwner& row) { return row.id == id; });
  if (found == owners.end()) throw Error(CONTACT_ERROR_INTERNAL, "an owner of options is missing from their list");
  return *found;
}

}  // namespace contact
