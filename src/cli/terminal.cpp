#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "support/file.hpp"

namespace kinostitch::cli {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// Names from files may hold escape codes, which a terminal would obey.
std::string printable(std::string_view text) {
  std::string result(text);
  const auto is_control = [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F; };
  std::replace_if(result.begin(), result.end(), is_control, '?');
  return result;
}

}  // namespace

void print(std::string_view text) { write_whole(kStandardOutput, printable(text)); }

void complain(std::string_view message) {
  std::fprintf(stderr, "kinostitch: %s\n", printable(message).c_str());
}

std::string format_time(double seconds) {
  return seconds < 1 ? fmt::format("{:.1f} ms", 1e3 * seconds) : fmt::format("{:.2f} s", seconds);
}

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)), terminal_(::isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (drawn_ > 0) std::fprintf(stderr, "\r%*s\r", static_cast<int>(drawn_), "");
}

void ProgressBar::show(double share) {
  constexpr int kCells = 20;
  const std::lock_guard lock(mutex_);
  const int percent = static_cast<int>(100 * std::clamp(share, 0.0, 1.0));
  if (!terminal_ || percent <= percent_) return;
  percent_ = percent;
  std::string line = fmt::format("{:3}% [{:<{}}] {}", percent, std::string(percent * kCells / 100, '#'),
                                 kCells, printable(label_));
  // A line that wraps can't be drawn over.
  line.resize(std::min(line.size(), terminal_width() - 1));
  drawn_ = line.size();
  std::fprintf(stderr, "\r%s", line.c_str());
}

}  // namespace kinostitch::cli
