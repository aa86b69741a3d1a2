#pragma once

#include <atomic>

namespace kinostitch::python {

/// While it lives, SIGINT sets `flag` and then reaches Python as usual. Python itself would only note the
/// signal until the planner returned. As Python's handlers do, it acts for the main thread alone; and it does
/// nothing if SIGINT is ignored or ends the process.
class InterruptScope {
 public:
  explicit InterruptScope(std::atomic<bool>& flag);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

 private:
  static void handle(int signal);

  std::atomic<bool>* flag_ = nullptr;
  /// A callback may start a query within a query.
  InterruptScope* outer_ = nullptr;
};

}  // namespace kinostitch::python
