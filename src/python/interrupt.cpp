#include "python/interrupt.hpp"

#include <unistd.h>

#include <csignal>
#include <thread>

namespace kinostitch::python {
namespace {

std::atomic<InterruptScope*> innermost = nullptr;
std::atomic<void (*)(int)> python_handler = nullptr;
/// How many threads are in `handle`, since any thread may be given the signal.
std::atomic<int> handling = 0;

}  // namespace

InterruptScope::InterruptScope(std::atomic<bool>& flag) {
  struct sigaction action = {};
  if (::gettid() != ::getpid() || ::sigaction(SIGINT, nullptr, &action) != 0) return;
  if (action.sa_handler == SIG_IGN || action.sa_handler == SIG_DFL || (action.sa_flags & SA_SIGINFO) != 0)
    return;
  flag_ = &flag;
  outer_ = innermost;
  innermost = this;
  if (action.sa_handler == handle) return;
  python_handler = action.sa_handler;
  action.sa_handler = handle;
  ::sigaction(SIGINT, &action, nullptr);
}

InterruptScope::~InterruptScope() {
  if (flag_ == nullptr) return;
  innermost = outer_;
  while (handling > 0) std::this_thread::yield();
  // A handler that a callback has installed meanwhile stays.
  struct sigaction action = {};
  if (outer_ != nullptr || ::sigaction(SIGINT, nullptr, &action) != 0 || action.sa_handler != handle) return;
  action.sa_handler = python_handler;
  ::sigaction(SIGINT, &action, nullptr);
}

void InterruptScope::handle(int signal) {
  ++handling;
  // Python first: by the time that the planner returns, the exception is due.
  python_handler.load()(signal);
  for (InterruptScope* scope = innermost; scope != nullptr; scope = scope->outer_) *scope->flag_ = true;
  --handling;
}

}  // namespace kinostitch::python
