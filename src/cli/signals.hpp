#pragma once

#include <atomic>
#include <csignal>

namespace kinostitch::cli {

/// Sets a signal's handler for as long as it lives.
class SignalHandler {
 public:
  SignalHandler(int signal, void (*handler)(int));
  SignalHandler(const SignalHandler&) = delete;
  SignalHandler& operator=(const SignalHandler&) = delete;
  ~SignalHandler();

 private:
  int signal_;
  struct sigaction previous_ = {};
};

/// While it lives, Ctrl-C and SIGTERM set a flag and don't end the process.
class Interruption {
 public:
  Interruption();
  ~Interruption();

  [[nodiscard]] const std::atomic<bool>& flag() const;

 private:
  SignalHandler interrupt_;
  SignalHandler terminate_;
};

/// Thrown to leave work that has nothing to show yet.
struct Interrupted {};

}  // namespace kinostitch::cli
