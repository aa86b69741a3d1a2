#include "verify/findings.hpp"

#include <fmt/core.h>

namespace kinostitch {

void Findings::append(Violation violation) {
  const std::size_t step = violation.step;
  const bool spans =
      violation.kind == Violation::Kind::kDynamics || violation.kind == Violation::Kind::kPenetrationBetween;
  const std::string place =
      spans ? fmt::format("steps {} to {}", step, step + 1) : fmt::format("step {}", step);
  violation.message = fmt::format("{}: {} (tolerance {:g})", place, violation.message, violation.tolerance);
  list_->push_back(std::move(violation));
}

}  // namespace kinostitch
