#pragma once

#include <span>
#include <vector>

namespace kinostitch::control {

/// A small dense matrix, stored row after row.
class Matrix {
 public:
  Matrix(int rows, int columns)
      : rows_(rows), columns_(columns), values_(static_cast<std::size_t>(rows) * columns) {}
  [[nodiscard]] static Matrix diagonal(std::span<const double> values);

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  double& operator()(int row, int column) { return values_[row * columns_ + column]; }
  double operator()(int row, int column) const { return values_[row * columns_ + column]; }

  [[nodiscard]] Matrix transposed() const;
  [[nodiscard]] Matrix operator*(const Matrix& right) const;
  [[nodiscard]] Matrix operator+(Matrix right) const;
  [[nodiscard]] Matrix operator-(Matrix right) const;

 private:
  int rows_;
  int columns_;
  std::vector<double> values_;
};

/// X such that `left` X = `right`, for a positive definite `left`.
[[nodiscard]] Matrix solve(Matrix left, Matrix right);

}  // namespace kinostitch::control
