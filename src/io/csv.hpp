#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kinostitch::io {

/// Goes through the lines of a text that are not blank.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// False at the end.
  bool advance();
  [[nodiscard]] std::string_view text() const { return text_; }
  /// From 1.
  [[nodiscard]] int number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  int number_ = 0;
};

/// A line's cells, without their quotes and outer spaces, and without the empty ones at its end. A separator
/// that is a space stands for any run of them. It stops one cell past the limit on columns.
[[nodiscard]] std::vector<std::string> split_cells(std::string_view line, char separator);

/// Quotes a cell that needs it.
[[nodiscard]] std::string quote_cell(std::string_view text);

/// Reads one file's numbers, which have decimal points or, as spreadsheets in many locales save them, decimal
/// commas. It refuses a file in which either might separate thousands.
class CellNumbers {
 public:
  explicit CellNumbers(std::string file) : file_(std::move(file)) {}

  double read(std::string cell, const std::string& column, int line);
  /// Call it after the last cell.
  void require_unambiguous() const;

 private:
  struct Sample {
    std::string text;
    int line = 0;
  };

  std::string file_;
  Sample comma_;
  Sample point_;
  bool comma_is_decimal_ = false;
};

}  // namespace kinostitch::io
