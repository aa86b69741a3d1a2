#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace kinostitch {

/// Rows of equal length, stored one after another.
class Rows {
 public:
  Rows() = default;
  Rows(std::size_t count, std::size_t width) : width_(width), values_(count * width) {}

  [[nodiscard]] std::size_t size() const { return width_ == 0 ? 0 : values_.size() / width_; }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] const double* data() const { return values_.data(); }
  [[nodiscard]] std::span<const double> operator[](std::size_t row) const {
    return {values_.data() + row * width_, width_};
  }
  [[nodiscard]] std::span<double> operator[](std::size_t row) {
    return {values_.data() + row * width_, width_};
  }
  [[nodiscard]] std::span<const double> back() const { return (*this)[size() - 1]; }

  /// The first row sets the width. Throws InputError for a later row of another length.
  void push_back(std::span<const double> row);
  /// Keeps the memory, and the values of the rows that remain if the width does.
  void resize(std::size_t count, std::size_t width) {
    width_ = width;
    values_.resize(count * width);
  }

  bool operator==(const Rows&) const = default;

 private:
  std::size_t width_ = 0;
  std::vector<double> values_;
};

/// K + 1 states, and the K controls that are each held for `dt` seconds between them.
struct Trajectory {
  double dt = 0;
  Rows states;
  Rows actions;

  [[nodiscard]] double duration() const { return dt * static_cast<double>(actions.size()); }
  /// The sum of |u|² dt.
  [[nodiscard]] double effort() const;

  bool operator==(const Trajectory&) const = default;
};

}  // namespace kinostitch
