#pragma once

#include <bit>
#include <cstdint>

namespace kinostitch {

/// The finaliser of SplitMix64.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// A hash of a sequence of numbers that is the same on every machine.
class Hash {
 public:
  void add_bits(std::uint64_t bits) { value_ = scramble(value_ + bits); }
  void add(double number) { add_bits(std::bit_cast<std::uint64_t>(number)); }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 1;
};

}  // namespace kinostitch
