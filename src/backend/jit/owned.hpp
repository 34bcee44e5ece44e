// A unique_ptr for the objects of LLVM's C interface, each kind of which has its own function to dispose of it. An
// example is Owned<LLVMModuleRef, LLVMDisposeModule>.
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
