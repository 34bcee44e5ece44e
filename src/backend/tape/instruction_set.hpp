// The vector instructions of the processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace contact {

enum class Isa : std::uint8_t { baseline, avx2, avx512 };

// The widest instruction set that this processor supports.
Isa host_isa();

std::string_view name_of(Isa isa);

// The number of doubles in one vector.
std::size_t width_of(Isa isa);

// The number of vector registers.
std::size_t registers_of(Isa isa);

}  // namespace contact
