// The vector instructions of the processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace contact {

enum class Isa : std::uint8_t { baseline, avx2, avx512 };

// The widest that this CPU runs.
Isa host_isa();

std::string_view name_of(Isa isa);

// Doubles in one vector.
std::size_t width_of(Isa isa);

// Those that hold vectors.
std::size_t registers_of(Isa isa);

}  // namespace contact
