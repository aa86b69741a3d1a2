#include "io/trajectory_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/format.hpp"
#include "io/limits.hpp"
#include "io/times.hpp"
#include "robots/model.hpp"
#include "support/file.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"
#include "text/yaml.hpp"

namespace kinostitch {
namespace io {
namespace {

Rows read_rows(const Parameters& list, const std::vector<Entry>& entries) {
  Rows rows(0, entries.size());
  std::vector<double> row;
  for (const Parameters& item : list.as_list()) {
    if (const PackedItems* packed = item.packed()) {
      for (std::size_t k = 0; k < packed->count; ++k)
        rows.push_back(std::span(packed->numbers).subspan(k * entries.size(), entries.size()));
      continue;
    }
    if (item.as_list().size() != entries.size())
      item.fail(fmt::format("expected {}, but found {}", list_entries(entries), item.as_list().size()));
    row.clear();
    for (const Parameters& value : item.as_list()) row.push_back(value.as_number());
    rows.push_back(row);
  }
  return rows;
}

/// Dynobench's optimiser adds `times` when its steps are not the robot's. Empty unless each state has one.
std::vector<double> read_times(const Parameters* list, std::size_t states) {
  if (list == nullptr || list->kind() != Parameters::Kind::kList) return {};
  std::vector<double> times;
  for (const Parameters& item : list->as_list()) {
    if (const PackedItems* packed = item.packed()) {
      times.insert(times.end(), packed->numbers.begin(), packed->numbers.end());
    } else {
      times.push_back(item.as_number());
    }
  }
  if (times.size() != states || states < 2) return {};
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) list->fail("must increase");
  return times;
}

Rows read_states(const Parameters& list, const Model& model, Expect expect) {
  if (list.as_list().empty()) list.fail("there must be at least one state");
  const int width = count_of(list.as_list().front().as_list());
  const bool positions = expect == Expect::kGuess && width > 0 && width == model.positions;
  return read_rows(list, {model.state.begin(), positions ? model.state.begin() + width : model.state.end()});
}

/// Dynobench also nests a trajectory under `result`, or under the first item of `result`.
const Parameters& innermost(const Parameters& tree) {
  const Parameters* result = tree.find("states") == nullptr ? tree.find("result") : nullptr;
  if (result == nullptr) return tree;
  if (result->kind() != Parameters::Kind::kList) return *result;
  if (result->as_list().empty()) result->fail("holds no trajectory");
  return result->as_list().front();
}

/// Marks every key inside `value` as known.
void accept(const Parameters& value) {
  if (value.kind() == Parameters::Kind::kNull || value.kind() == Parameters::Kind::kScalar) return;
  for (const Parameters& child : value.kind() == Parameters::Kind::kMap ? value.as_map() : value.as_list())
    accept(child);
}

/// What Kinostitch and Dynobench write beside a trajectory.
void ignore_annotations(const Parameters& tree) {
  tree.ignore({"cost", "stats", "gains", "info", "time_stamp", "times", "start", "goal", "goal_region"});
  tree.ignore({"via_steps", "via_passed"});
  tree.ignore({"num_states", "num_actions", "num_time_steps", "max_jump", "max_collision"});
  tree.ignore({"feasible", "traj_feas", "goal_feas", "start_feas", "col_feas", "x_bounds_feas"});
  tree.ignore({"u_bounds_feas", "goal_distance", "start_distance", "x_bound_distance", "u_bound_distance"});
}

std::vector<Trajectory> read_fleet_trajectories(const Parameters& tree, const FleetProblem& problem,
                                                const LoadOptions& options) {
  const std::size_t count = problem.robots.size();
  const Parameters* list = tree.find("result");
  if (list == nullptr || list->kind() != Parameters::Kind::kList) {
    if (count == 1)
      return {read_trajectory(tree, problem.robots[0].robot.model(), Expect::kTrajectory, options)};
    tree.fail(fmt::format("expected 'result', a list with a trajectory for each of the {} robots", count));
  }
  if (const Parameters* version = tree.find(kFormatKey)) require_known_format(*version);
  if (list->as_list().size() != count) {
    list->fail(fmt::format("expected a trajectory for each of the {} robots, but found {}", count,
                           list->as_list().size()));
  }
  std::vector<Trajectory> trajectories;
  for (const Parameters& item : list->as_list()) {
    const Model& model = problem.robots[trajectories.size()].robot.model();
    trajectories.push_back(read_trajectory(item, model, Expect::kTrajectory, options));
  }
  return trajectories;
}

std::string text_of_file(const std::filesystem::path& path, const LoadOptions& options) {
  return text::decode_text(read_file(path, kMaxTrajectoryBytes), path.string(), options);
}

Trajectory load(const std::filesystem::path& path, const Robot& robot, Expect expect,
                const LoadOptions& options) {
  const std::string file = path.string();
  const std::string content = text_of_file(path, options);
  if (text::extension_of(path) == ".csv")
    return read_csv_trajectory(content, file, robot.model(), expect, options);
  return read_trajectory(text::parse_yaml_tables(content, file, "states"), robot.model(), expect, options);
}

/// The step of a file that states `dt`: the robot's if it is that but for rounding. Only a guess may have
/// another, and `place` is blamed for it otherwise.
double settle_dt(double dt, const Parameters& place, const Model& model, Expect expect) {
  if (std::abs(dt - model.dt) <= 1e-3 * model.dt) return model.dt;
  if (expect == Expect::kGuess) return dt;
  place.fail(fmt::format("the step is {:g} s, but that of {} is {:g} s", dt, model.name, model.dt));
}

}  // namespace

void apply_times(std::span<const double> times, const Parameters& place, const Model& model, Expect expect,
                 Trajectory& trajectory) {
  const double step = mean_step(times);
  if (!std::isnormal(step)) place.fail("the times give no usable step");
  trajectory.dt = settle_dt(step, place, model, expect);
  const auto uneven = first_uneven(times);
  if (!uneven) return;
  if (expect == Expect::kTrajectory) {
    place.fail(fmt::format(
        "{} follows {}, but the states of {} are {:g} s apart; resample them, or repair the file as a guess",
        times[*uneven], times[*uneven - 1], model.name, model.dt));
  }
  trajectory = resampled(trajectory, times, model);
}

Trajectory read_trajectory(const Parameters& tree, const Model& model, Expect expect,
                           const LoadOptions& options) {
  if (const Parameters* version = tree.find(kFormatKey)) require_known_format(*version);
  const Parameters& source = innermost(tree);
  ignore_annotations(source);
  Trajectory trajectory{model.dt, read_states(source.at("states"), model, expect),
                        Rows(0, model.control.size())};

  const Parameters* dt = source.find("dt");
  if (dt == nullptr) dt = tree.find("dt");
  if (dt != nullptr)
    trajectory.dt = settle_dt(dt->as_number(Parameters::Range::kPositive), *dt, model, expect);
  else if (trajectory.states.width() < model.state.size())
    trajectory.dt = 0;

  const std::size_t steps = trajectory.states.size() - 1;
  const bool required = expect == Expect::kTrajectory && steps > 0;
  if (const Parameters* actions = required ? &source.at("actions") : source.find("actions")) {
    trajectory.actions = read_rows(*actions, model.control);
    const std::size_t count = trajectory.actions.size();
    if (expect == Expect::kGuess && count == steps + 1) {
      trajectory.actions.resize(steps, model.control.size());
    } else if (count != steps && (count > 0 || required)) {
      actions->fail(fmt::format("{} states need {} actions, but there are {}", steps + 1, steps, count));
    }
  }
  const Parameters* given_times = source.peek("times");
  if (const std::vector<double> times = read_times(given_times, steps + 1); !times.empty())
    apply_times(times, *given_times, model, expect, trajectory);
  for (const char* key : {"stats", "goal_region"}) {
    if (const Parameters* annotation = source.find(key)) accept(*annotation);
  }
  text::report_unknown_keys(source, options, {.strict = false});
  return trajectory;
}

}  // namespace io

Trajectory load_trajectory(const std::filesystem::path& path, const Robot& robot,
                           const LoadOptions& options) {
  return io::load(path, robot, io::Expect::kTrajectory, options);
}

Trajectory load_guess(const std::filesystem::path& path, const Robot& robot, const LoadOptions& options) {
  return io::load(path, robot, io::Expect::kGuess, options);
}

std::vector<Trajectory> load_trajectories(const std::filesystem::path& path, const FleetProblem& problem,
                                          const LoadOptions& options) {
  const std::string content = io::text_of_file(path, options);
  if (text::extension_of(path) == ".csv") return io::read_csv_fleet(content, path.string(), problem, options);
  return io::read_fleet_trajectories(text::parse_yaml_tables(content, path.string(), "result"), problem,
                                     options);
}

}  // namespace kinostitch
