// A file holds the numbers as they lie in memory, and then a checksum of the key and the numbers.

#include "urdf/ball_cache.hpp"

#include <fmt/core.h>

#include <cstring>
#include <optional>

#include "kinostitch/error.hpp"
#include "support/file.hpp"

namespace kinostitch::urdf {
namespace {

/// Raise it with any change to how balls are fitted, tightened or stored.
constexpr int kBallsVersion = 3;
constexpr std::size_t kMostCachedBytes = std::size_t{16} << 20;

std::uint64_t checksum(const std::vector<double>& numbers, Hash hash) {
  for (const double number : numbers) hash.add(number);
  return hash.value();
}

std::optional<std::vector<double>> read_numbers(const std::filesystem::path& file, const Hash& key) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) return std::nullopt;
  try {
    const std::string bytes = read_file(file, kMostCachedBytes);
    std::uint64_t sum = 0;
    if (bytes.size() <= sizeof(sum) || bytes.size() % sizeof(double) != 0) return std::nullopt;
    std::vector<double> numbers(bytes.size() / sizeof(double) - 1);
    std::memcpy(numbers.data(), bytes.data(), bytes.size() - sizeof(sum));
    std::memcpy(&sum, &bytes[bytes.size() - sizeof(sum)], sizeof(sum));
    if (sum == checksum(numbers, key)) return numbers;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): they are made again
  }
  return std::nullopt;
}

void write_numbers(const std::filesystem::path& file, const Hash& key, const std::vector<double>& numbers) {
  const std::uint64_t sum = checksum(numbers, key);
  std::string bytes(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double));
  bytes.append(reinterpret_cast<const char*>(&sum), sizeof(sum));
  std::error_code error;
  std::filesystem::create_directories(file.parent_path(), error);
  try {
    write_whole(file, bytes);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): they are made again next time
  }
}

}  // namespace

std::vector<double> cached_numbers(const std::filesystem::path& folder, const Hash& key,
                                   const std::function<std::vector<double>()>& make) {
  if (folder.empty()) return make();
  const std::filesystem::path file = folder / fmt::format("{:016x}-v{}.balls", key.value(), kBallsVersion);
  if (auto numbers = read_numbers(file, key)) return *std::move(numbers);
  std::vector<double> numbers = make();
  write_numbers(file, key, numbers);
  return numbers;
}

}  // namespace kinostitch::urdf
