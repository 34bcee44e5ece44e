// Runs a loop of the library's own with the widest vectors that the processor has.
#pragma once

#include "backend/tape/instruction_set.hpp"

namespace contact {

#ifdef __x86_64__
template <auto kLoop, class... Arguments>
[[gnu::target("avx512f")]] void run_with_avx512(Arguments... arguments) {
  kLoop(arguments...);
}

template <auto kLoop, class... Arguments>
[[gnu::target("avx2")]] void run_with_avx2(Arguments... arguments) {
  kLoop(arguments...);
}
#endif

// The loop must be marked always_inline, so that it is compiled anew for each instruction set.
template <auto kLoop, class... Arguments>
void run_for_host(Arguments... arguments) {
#ifdef __x86_64__
  const Isa isa = host_isa();
  if (isa == Isa::avx512) return run_with_avx512<kLoop>(arguments...);
  if (isa == Isa::avx2) return run_with_avx2<kLoop>(arguments...);
#endif
  kLoop(arguments...);
}

}  // namespace contact
