#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "kinostitch/check.hpp"

namespace kinostitch {

/// What the checks of one trajectory have found: every violation, or only whether there is one.
class Findings {
 public:
  /// Without a list nothing is allocated, and the checks stop at the first violation.
  explicit Findings(std::vector<Violation>* list = nullptr) : list_(list) {}

  [[nodiscard]] bool listing() const { return list_ != nullptr; }
  [[nodiscard]] bool clean() const { return clean_; }
  [[nodiscard]] bool done() const { return !clean_ && !listing(); }

  /// The most that passes. A bare verdict keeps a hundredth in hand, so that what the planner returns also
  /// passes a checker that rounds differently.
  [[nodiscard]] double allowance(double tolerance) const { return listing() ? tolerance : 0.99 * tolerance; }

  /// Notes a violation unless `amount` is within the allowance; NaN is not. `describe()` says what is wrong.
  template <class Describe>
  void judge(Violation::Kind kind, std::size_t step, double amount, double tolerance,
             const Describe& describe) {
    if (amount <= allowance(tolerance)) return;
    clean_ = false;
    if (listing()) append({kind, step, amount, tolerance, describe()});
  }

 private:
  void append(Violation violation);

  std::vector<Violation>* list_;
  bool clean_ = true;
};

}  // namespace kinostitch
