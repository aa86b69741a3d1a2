#pragma once

#include <mutex>
#include <string>
#include <string_view>

namespace kinostitch::cli {

/// Writes to standard output. Throws InputError if it can't.
void print(std::string_view text);

/// Writes a line to standard error, after the command's name.
void complain(std::string_view message);

/// Such as "4.2 ms" or "1.30 s".
[[nodiscard]] std::string format_time(double seconds);

/// A bar on standard error, if that is a terminal. It is gone once the work is.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// From 0 to 1, and from any thread.
  void show(double share);

 private:
  std::string label_;
  bool terminal_;
  std::mutex mutex_;
  int percent_ = -1;
  std::size_t drawn_ = 0;
};

}  // namespace kinostitch::cli
