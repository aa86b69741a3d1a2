#include "planner/stock.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kinostitch/error.hpp"
#include "planner/requirements.hpp"
#include "primitives/cache.hpp"

namespace kinostitch {
namespace {

/// More would slow every start of the command, and few queries get as far as using these.
constexpr int kStoredPrimitives = 2048;

constexpr int kMostImportedSteps = 10000;

Motions import_motions(const Model& model, const std::vector<Trajectory>& trajectories) {
  Motions motions(model);
  for (const Trajectory& motion : trajectories) {
    if (motion.actions.empty() || count_of(motion.actions) > kMostImportedSteps || motion.states.empty() ||
        motion.states.width() != model.state.size() || motion.actions.width() != model.control.size() ||
        !all_finite(motion.states) || !all_finite(motion.actions)) {
      throw InputError(
          fmt::format("primitive {}: expected a first state of {} finite numbers, and 1 to {} actions of {}",
                      motions.size(), model.state.size(), kMostImportedSteps, model.control.size()));
    }
    motions.add(motion, 0, count_of(motion.actions));
  }
  return motions;
}

}  // namespace

Stock::Stock(Robot planned_for, const PrimitiveSource& source)
    : robot(std::move(planned_for)), dynamics(robot.model()), metric(dynamics), library(dynamics, metric) {
  const Model& model = robot.model();
  std::optional<Motions> motions = source.motions.empty() ? read_cache(source.cache_directory, model)
                                                          : import_motions(model, source.motions);
  if (!motions) {
    motions = generate_motions(dynamics, kStoredPrimitives, source.on_progress);
    write_cache(source.cache_directory, model, *motions);
  }
  library.add(*std::move(motions));
}

int Supply::provide(int count, const Deadline& deadline) {
  // A robot whose problems are seldom solved gets on with what it has.
  for (int tries = 0; library().size() < count && library().bytes() < kMostBytes && tries < count; ++tries) {
    if (!generator_) generator_.emplace(stock_.dynamics);
    Motions pieces(stock_.dynamics.model);
    generator_->solve(next_problem_, pieces, deadline);
    if (deadline.passed()) break;
    ++next_problem_;
    if (!grown_) grown_.emplace(stock_.library);
    grown_->add(std::move(pieces));
  }
  return std::min(count, library().size());
}

}  // namespace kinostitch
