#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace kinostitch::simd {

/// Batches are padded to whole groups of this many doubles, or twice as many floats, whatever the processor.
inline constexpr int kGroup = 8;
inline constexpr int kFloatGroup = 2 * kGroup;

template <class T>
struct AlignedAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t kAlignment{kGroup * sizeof(double)};

  AlignedAllocator() = default;
  template <class U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using Buffer = std::vector<T, AlignedAllocator<T>>;

/// A structure of arrays: each row holds one quantity for a whole batch.
template <class T>
class Table {
 public:
  /// Allocates only to grow. The values are then unspecified, but not uninitialised.
  void reshape(int rows, int columns) {
    columns_ = columns;
    const std::size_t size = static_cast<std::size_t>(rows) * columns_;
    if (values_.size() < size) values_.resize(size);
  }

  [[nodiscard]] int columns() const { return static_cast<int>(columns_); }
  T* operator[](int row) { return values_.data() + row * columns_; }
  const T* operator[](int row) const { return values_.data() + row * columns_; }

 private:
  std::ptrdiff_t columns_ = 0;
  Buffer<T> values_;
};

}  // namespace kinostitch::simd
