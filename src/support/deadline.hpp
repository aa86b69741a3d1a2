#pragma once

#include <atomic>
#include <chrono>

namespace kinostitch {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Says when to stop working: at a time, or once either flag is set.
struct Deadline {
  Stopwatch watch = {};
  double seconds = 1e300;
  const std::atomic<bool>* cancel = nullptr;
  /// Set by the thread that won a race.
  const std::atomic<bool>* beaten = nullptr;

  [[nodiscard]] bool cancelled() const { return cancel != nullptr && *cancel; }
  [[nodiscard]] bool passed() const {
    return cancelled() || (beaten != nullptr && *beaten) || watch.seconds() >= seconds;
  }
};

}  // namespace kinostitch
