// The commonest elementary functions, written out in the kernel. A call of the maths library makes the kernel save all
// its vector registers, and repeats the work that sin and cos, or sinh and cosh, of one argument have in common.
//
// Each function takes a whole number of periods, or of doublings, out of its argument, and evaluates polynomials in the
// rest. The error is up to about 1.5 units in the last place. An argument that is too large for this goes to the maths
// library. That choice is made for each lane, so the value in a lane does not depend on the other lanes. Nor does it
// depend on which other functions of the same argument are computed.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "backend/jit/builder.hpp"

namespace contact {

// The functions of one family share most of their work.
enum class Family : std::uint8_t { circular, exponential };

// The family of a function, if a kernel of that shape is to write it out.
std::optional<Family> inline_family(Elementary function, const Shape& shape);

// Emits a call of the maths library for one vector.
using LibraryCall = std::function<Value(Elementary, Value)>;

// Emits several functions of one family for each vector of `arguments`, and returns their values as [function][vector].
// The builder ends in a new basic block.
std::vector<Values> emit_inline(const Builder& ir, const std::vector<Elementary>& functions, const Values& arguments,
                                const LibraryCall& library);

}  // namespace contact
