// A term of H as the user gave it.
#pragma once

#include <cstdint>
#include <string_view>

namespace contact {

// The text of a model is that of the vocabulary, and stands for its H.
struct TermText {
  std::string_view text;
  bool is_model = false;
};

// Velocities need only the terms of H or L that have momenta or velocities. Leaving out the others spares a system of
// many bodies the writing out of its pair sums.
enum class Reading : std::uint8_t { all, moving };

}  // namespace contact
