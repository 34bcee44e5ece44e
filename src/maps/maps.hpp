// Contact maps that stand alone, given by formulas.
#pragma once

#include <memory>
#include <string_view>

#include "symbolic/program.hpp"

namespace contact {

// One call of one routine. Its slots are the state and then the conformal factor. The parameters of
// its graph are the user's alone. contact.h lists the kinds.
Program make_map(std::size_t n, std::string_view kind, std::string_view formulas);

}  // namespace contact
