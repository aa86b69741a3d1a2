// Replaces the global operator new, so include it in one file of an executable only.

#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>

namespace kinostitch::test {

inline thread_local std::size_t allocations = 0;

/// How often `work` allocates on this thread.
template <class Work>
std::size_t count_allocations(const Work& work) {
  const std::size_t before = allocations;
  work();
  return allocations - before;
}

}  // namespace kinostitch::test

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  ++kinostitch::test::allocations;
  return std::malloc(size);
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  ++kinostitch::test::allocations;
  void* memory = nullptr;
  if (::posix_memalign(&memory, static_cast<std::size_t>(alignment), size) != 0) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t, std::align_val_t) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
