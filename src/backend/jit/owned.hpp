// Ownership of the objects of LLVM's C interface.
#pragma once

#include <memory>
#include <type_traits>

namespace contact {

template <auto kDispose>
struct Disposer {
  template <class T>
  void operator()(T* object) const {
    kDispose(object);
  }
};

template <class Reference, auto kDispose>
using Owned = std::unique_ptr<std::remove_pointer_t<Reference>, Disposer<kDispose>>;

}  // namespace contact
