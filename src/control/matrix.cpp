#include "control/matrix.hpp"

#include <algorithm>
#include <functional>

#include "support/numbers.hpp"

namespace kinostitch::control {

Matrix Matrix::diagonal(std::span<const double> values) {
  Matrix result(count_of(values), count_of(values));
  for (int i = 0; i < result.rows_; ++i) result(i, i) = values[i];
  return result;
}

Matrix Matrix::transposed() const {
  Matrix result(columns_, rows_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) result(j, i) = (*this)(i, j);
  }
  return result;
}

Matrix Matrix::operator*(const Matrix& right) const {
  Matrix result(rows_, right.columns_);
  for (int i = 0; i < rows_; ++i) {
    for (int k = 0; k < columns_; ++k) {
      const double factor = (*this)(i, k);
      if (factor == 0) continue;
      for (int j = 0; j < right.columns_; ++j) result(i, j) += factor * right(k, j);
    }
  }
  return result;
}

Matrix Matrix::operator+(Matrix right) const {
  std::ranges::transform(values_, right.values_, right.values_.begin(), std::plus());
  return right;
}

Matrix Matrix::operator-(Matrix right) const {
  std::ranges::transform(values_, right.values_, right.values_.begin(), std::minus());
  return right;
}

// Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
Matrix solve(Matrix left, Matrix right) {
  for (int pivot = 0; pivot < left.rows(); ++pivot) {
    for (int row = 0; row < left.rows(); ++row) {
      if (row == pivot) continue;
      const double factor = left(row, pivot) / left(pivot, pivot);
      for (int j = 0; j < left.columns(); ++j) left(row, j) -= factor * left(pivot, j);
      for (int j = 0; j < right.columns(); ++j) right(row, j) -= factor * right(pivot, j);
    }
  }
  for (int row = 0; row < right.rows(); ++row) {
    for (int j = 0; j < right.columns(); ++j) right(row, j) /= left(row, row);
  }
  return right;
}

}  // namespace kinostitch::control
