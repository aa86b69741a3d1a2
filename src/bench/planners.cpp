#include "bench/planners.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "baselines/baselines.hpp"
#include "kinostitch/error.hpp"
#include "robots/model.hpp"
#include "settings/table.hpp"
#include "world/track.hpp"

namespace kinostitch::bench {
namespace {

void refuse_unsuited(Method baseline, const Problem& problem) {
  const auto refuse = [&](const char* what) {
    throw InputError(fmt::format("{} does not plan {}; use idb-rrt-c", name_of(baseline), what));
  };
  if (problem.robot.model().arm) refuse("for arms");
  if (std::ranges::any_of(problem.environment.obstacles, moves)) refuse("among obstacles that move");
}

}  // namespace

std::vector<std::string> method_names() {
  std::vector<std::string> names = find_setting("planner")->value.choices;
  names.insert(names.end(), {"kino-rrt", "sst", "geo-rrt-to"});
  return names;
}

std::string name_of(Method method) { return method_names()[static_cast<std::size_t>(method)]; }

void refuse_unused_settings(Method method, const Settings& settings) {
  if (!needs_ompl(method)) return;
  for (const Setting& setting : setting_table()) {
    const std::string& name = setting.name;
    const bool used = name == "seed" || name == "timeout" || name == "goal_bias" || name == "polish" ||
                      (name == "delta" && aims_for_region(method));
    if (!used && !setting.is_default(settings))
      throw InputError(fmt::format("{}: does not apply to {}", setting.flag(), name_of(method)));
  }
}

Outcome solve(Method method, const Problem& problem, Settings settings,
              const std::function<Planner&()>& planner, const std::optional<Trajectory>& old) {
  const auto in_this_world = [&]() -> Planner& {
    Planner& ours = planner();
    ours.set_environment(problem.environment);
    return ours;
  };
  if (!needs_ompl(method)) {
    settings.algorithm = static_cast<Algorithm>(method);
    settings.recover_within = problem.recover_within;
    if (old) return {in_this_world().replan(problem.start, problem.goal, *old, settings)};
    return {in_this_world().plan(problem.start, problem.goal, settings)};
  }

  refuse_unsuited(method, problem);
  baselines::require_ompl();
  if (!aims_for_region(method)) return {baselines::geometric_rrt(problem, settings, in_this_world())};
  auto [result, radius, miss] = baselines::kinodynamic_rrt(problem, settings, method == Method::kSst);
  Outcome outcome{std::move(result)};
  if (outcome.result.solved()) outcome.region = {radius, miss};
  return outcome;
}

}  // namespace kinostitch::bench
