// The kinds of call that take an option string. They are called the owners of the options.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace contact {

enum class OptionsOf : std::uint8_t {
  piece,
  model,
  table,
  function,
  method,
  flow,
  integrator,
  ensemble,
  loaded_integrator,
  loaded_ensemble,
  event,
  progress,
  tracking,
  step_choice,
  modified_hamiltonian,
  approximation,  // the operations on formulas that can make a surrogate
  algebra,        // the other operations on formulas
  map,
};

struct OptionOwner {
  OptionsOf id;
  std::string_view phrase;                  // completes "the options of", in messages and in the manual
  std::vector<std::string_view> functions;  // of contact.h, which take these options

  // Another owner, all of whose options this one takes too.
  std::optional<OptionsOf> includes = std::nullopt;
};

const std::vector<OptionOwner>& option_owners();
const OptionOwner& owner_of(OptionsOf id);

}  // namespace contact
