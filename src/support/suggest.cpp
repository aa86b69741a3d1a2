#include "support/suggest.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

namespace kinostitch {
namespace {

constexpr std::size_t kShortestWord = 3;
/// The work is quadratic, so texts too long to be names count as far apart.
constexpr std::size_t kLongestPair = 200;

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// Edit distance, in which swapping two neighbours is one edit.
std::size_t edits(const std::string& a, const std::string& b) {
  if (a.size() + b.size() > kLongestPair) return a == b ? 0 : a.size() + b.size();
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> previous = row;
  std::vector<std::size_t> before = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

bool is_slip(std::string_view name, std::string_view known) {
  const std::size_t allowed = std::min(name.size(), known.size()) < kShortestWord ? 0 : 1;
  return edits(lower_case(name), lower_case(known)) <= allowed;
}

std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> known) {
  const std::string given = lower_case(name);
  std::optional<std::string> nearest;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (const std::string& candidate : known) {
    const std::string lower = lower_case(candidate);
    const std::size_t count = edits(given, lower);
    const bool shortened = std::min(given.size(), lower.size()) >= kShortestWord &&
                           (lower.starts_with(given) || given.starts_with(lower));
    const bool near = count <= std::max(given.size(), lower.size()) / 3 || shortened;
    if (near && count < fewest) {
      fewest = count;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view name, std::span<const std::string> known) {
  const auto nearest = nearest_name(name, known);
  return nearest ? "; did you mean '" + *nearest + "'?" : "";
}

}  // namespace kinostitch
