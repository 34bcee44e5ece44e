// Works out what a model's statements say about its names: the positions with their ranges, and the constants.
#pragma once

#include <string_view>

#include "options/options.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

// Adds the model to the vocabulary. Returns whether the model fixes the number of positions, which is then set too.
// The options are those of contact_hamiltonian_parse.
bool read_own_names(std::string_view text, const Options& options, Vocabulary& vocabulary);

}  // namespace contact
