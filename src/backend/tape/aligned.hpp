// Arrays of doubles that start on a cache line, so that no vector load is split and no two threads share a line.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace contact {

template <class T>
struct LineAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t kLine{64};

  LineAllocator() = default;
  template <class U>
  explicit LineAllocator(const LineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* data, std::size_t /*count*/) { ::operator delete(data, kLine); }

  bool operator==(const LineAllocator& /*other*/) const { return true; }
  bool operator!=(const LineAllocator& /*other*/) const { return false; }
};

using AlignedDoubles = std::vector<double, LineAllocator<double>>;

}  // namespace contact
