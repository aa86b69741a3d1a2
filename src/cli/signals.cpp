#include "cli/signals.hpp"

namespace kinostitch::cli {
namespace {

std::atomic<bool> interrupted = false;

void note_interruption(int /*signal*/) { interrupted = true; }

}  // namespace

SignalHandler::SignalHandler(int signal, void (*handler)(int)) : signal_(signal) {
  struct sigaction action = {};
  action.sa_handler = handler;
  ::sigaction(signal, &action, &previous_);
}

SignalHandler::~SignalHandler() { ::sigaction(signal_, &previous_, nullptr); }

Interruption::Interruption()
    : interrupt_(SIGINT, note_interruption), terminate_(SIGTERM, note_interruption) {}

Interruption::~Interruption() { interrupted = false; }

const std::atomic<bool>& Interruption::flag() const { return interrupted; }

}  // namespace kinostitch::cli
