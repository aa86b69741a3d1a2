#include "io/trajectory_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/csv_layout.hpp"
#include "io/document.hpp"
#include "io/format.hpp"
#include "io/limits.hpp"
#include "kinostitch/error.hpp"
#include "robots/model.hpp"
#include "support/file.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"
#include "verify/fleet.hpp"
#include "verify/goal.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace io {
namespace {

/// The shortest text that reads back as `value`, with a point, since YAML 1.1 takes 1e-05 for a word.
std::string exact(double value) {
  if (!std::isfinite(value)) throw InputError(fmt::format("cannot write {}, which is not finite", value));
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

/// A multiple of dt, as 0.3 and not 0.30000000000000004.
std::string seconds(double value) {
  const std::string text = fmt::format("{:.15g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return exact(value);
}

std::string joined(std::span<const double> values, std::string_view separator) {
  std::string text;
  for (const double value : values) text.append(text.empty() ? "" : separator).append(exact(value));
  return text;
}

/// What a file may hold beside the trajectory.
struct Annotations {
  const Rows& gains;
  const Stats* stats = nullptr;
  RideStats ride = {};
  std::optional<GoalRegion> region = {};
  std::span<const std::size_t> via_steps = {};
  std::size_t via_passed = 0;
};

/// A list of one list for each control.
std::string gain_matrix(std::span<const double> gains, std::size_t controls) {
  const std::size_t width = gains.size() / controls;
  std::string text;
  for (std::size_t i = 0; i < controls; ++i) {
    text += fmt::format("{}[{}]", i == 0 ? "[" : ", ", joined(gains.subspan(i * width, width), ", "));
  }
  return text + ']';
}

void add_stats(Document& document, const Stats& stats, const RideStats& ride, double effort) {
  document.open("stats", '{');
  document.add("time_s", exact(stats.time_s));
  document.add("search_s", exact(stats.search_s));
  document.add("repair_s", exact(stats.repair_s));
  document.add("seed", std::to_string(stats.seed));
  document.add("rounds", std::to_string(stats.rounds));
  document.add("expansions", std::to_string(stats.expansions));
  document.add("repair_iterations", std::to_string(stats.repair_iterations));
  document.add("effort", exact(effort));
  if (ride.least_clearance) document.add("least_clearance", exact(*ride.least_clearance));
  if (ride.reverse_distance) document.add("reverse_distance", exact(*ride.reverse_distance));
  if (ride.gear_changes) document.add("gear_changes", std::to_string(*ride.gear_changes));
  document.add_list("improvements", stats.improvements.size(), [&](std::size_t i) {
    return fmt::format("{{{}: {}, {}: {}}}", document.name("time_s"), exact(stats.improvements[i].time_s),
                       document.name("cost"), seconds(stats.improvements[i].cost));
  });
  document.close('}');
}

void add_trajectory(Document& document, const Trajectory& trajectory, const Annotations& annotations) {
  const auto& [gains, stats, ride, region, via_steps, via_passed] = annotations;
  document.add("cost", seconds(trajectory.duration()));
  document.add("dt", exact(trajectory.dt));
  if (region) {
    document.open("goal_region", '{');
    document.add("radius", exact(region->radius));
    document.add("miss", exact(region->miss));
    document.close('}');
  }
  if (via_passed > 0) document.add("via_passed", std::to_string(via_passed));
  if (!via_steps.empty()) document.add("via_steps", fmt::format("[{}]", fmt::join(via_steps, ", ")));
  if (stats != nullptr) add_stats(document, *stats, ride, trajectory.effort());
  const auto add_rows = [&](std::string_view key, const Rows& rows) {
    document.add_list(key, rows.size(),
                      [&](std::size_t k) { return fmt::format("[{}]", joined(rows[k], ", ")); });
  };
  add_rows("states", trajectory.states);
  add_rows("actions", trajectory.actions);
  if (!gains.empty()) {
    document.add_list("gains", gains.size(), [&](std::size_t k) {
      return gain_matrix(annotations.gains[k], trajectory.actions.width());
    });
  }
}

std::string to_document(const Trajectory& trajectory, const Annotations& annotations, bool json) {
  Document document(json);
  document.add(kFormatKey, std::to_string(kFormatVersion));
  add_trajectory(document, trajectory, annotations);
  return document.finish();
}

bool has_via(const Annotations& annotations) {
  return annotations.via_passed + annotations.via_steps.size() > 0;
}

std::vector<std::string> csv_columns(const Model& model, const Annotations& annotations) {
  std::vector<std::string> names = own_columns(model, !annotations.gains.empty());
  names.insert(names.begin(), kTimeColumn);
  if (annotations.region) names.insert(names.end(), {kRegionRadiusColumn, kRegionMissColumn});
  if (has_via(annotations)) names.emplace_back(kViaColumn);
  return names;
}

/// One for each of those columns.
std::vector<std::string> csv_cells(const Trajectory& trajectory, const Model& model,
                                   const Annotations& annotations, std::size_t k) {
  const auto& [gains, stats, ride, region, via_steps, via_passed] = annotations;
  std::vector<std::string> cells{seconds(trajectory.dt * static_cast<double>(k))};
  const auto add = [&](const Rows& rows, std::size_t width) {
    for (std::size_t i = 0; i < width; ++i) cells.push_back(k < rows.size() ? exact(rows[k][i]) : "");
  };
  add(trajectory.states, model.state.size());
  add(trajectory.actions, model.control.size());
  if (!gains.empty()) add(gains, gains.width());
  if (region) cells.insert(cells.end(), {exact(region->radius), exact(region->miss)});
  const auto reached = static_cast<std::size_t>(std::ranges::upper_bound(via_steps, k) - via_steps.begin());
  if (has_via(annotations)) cells.push_back(std::to_string(via_passed + reached));
  return cells;
}

/// The version has a column, since a comment line would trip up most readers of CSV.
std::string csv_header(const std::vector<std::string>& columns) {
  std::string text;
  for (const std::string& name : columns) text.append(quote_cell(name)).append(",");
  return text + kFormatKey + '\n';
}

std::string csv_row(const std::vector<std::string>& cells) {
  return fmt::format("{},{}\n", fmt::join(cells, ","), kFormatVersion);
}

std::string to_csv(const Trajectory& trajectory, const Model& model, const Annotations& annotations) {
  std::string text = csv_header(csv_columns(model, annotations));
  for (std::size_t k = 0; k < trajectory.states.size(); ++k)
    text += csv_row(csv_cells(trajectory, model, annotations, k));
  return text;
}

/// Robots share the columns whose names they share, and leave the others empty.
std::string fleet_csv(const FleetProblem& problem, const std::vector<Trajectory>& trajectories,
                      const std::vector<Annotations>& annotations) {
  std::vector<std::string> columns{kRobotColumn};
  std::vector<std::vector<std::size_t>> places(trajectories.size());
  for (std::size_t i = 0; i < trajectories.size(); ++i) {
    for (const std::string& name : csv_columns(problem.robots[i].robot.model(), annotations[i])) {
      std::size_t place = 1;
      while (place < columns.size() && (columns[place] != name || std::ranges::count(places[i], place) > 0))
        ++place;
      if (place == columns.size()) columns.push_back(name);
      places[i].push_back(place);
    }
  }
  std::string text = csv_header(columns);
  for (std::size_t i = 0; i < trajectories.size(); ++i) {
    std::vector<std::string> row(columns.size());
    row[0] = std::to_string(i);
    for (std::size_t k = 0; k < trajectories[i].states.size(); ++k) {
      std::vector<std::string> cells =
          csv_cells(trajectories[i], problem.robots[i].robot.model(), annotations[i], k);
      for (std::size_t j = 0; j < cells.size(); ++j) row[places[i][j]] = std::move(cells[j]);
      text += csv_row(row);
    }
  }
  return text;
}

std::string fleet_document(const FleetResult& result, const Stats* stats,
                           const std::vector<Annotations>& annotations, bool json) {
  Document document(json);
  document.add(kFormatKey, std::to_string(kFormatVersion));
  document.add("cost", seconds(result.cost()));
  document.add("makespan", seconds(result.makespan()));
  double effort = 0;
  for (const Trajectory& trajectory : result.trajectories) effort += trajectory.effort();
  if (stats != nullptr) add_stats(document, *stats, {}, effort);
  document.open("result", '[');
  for (std::size_t i = 0; i < annotations.size(); ++i) {
    document.open_item();
    add_trajectory(document, result.trajectories[i], annotations[i]);
    document.close('}');
  }
  document.close(']');
  return document.finish();
}

void validate_gains(const Model& model, const Trajectory& trajectory, const Rows& gains) {
  const std::size_t width = gain_columns(model).size();
  if (gains.empty() || (gains.size() == trajectory.actions.size() && gains.width() == width)) return;
  throw InputError(fmt::format("gains: expected {} rows of {} numbers, but found {} of {}",
                               trajectory.actions.size(), width, gains.size(), gains.width()));
}

/// Writes what `make` gives for the file's extension.
template <class Make>
void save_text(const std::filesystem::path& path, const Make& make) {
  std::string text;
  try {
    text = make(text::extension_of(path));
  } catch (const InputError& error) {
    text::refuse(path.string(), 0, error.what());
  }
  if (text.size() > kMaxTrajectoryBytes) {
    text::refuse(path.string(), 0,
                 fmt::format("the file would be past the limit of {} MiB; leave out the gains, or raise dt",
                             kMaxTrajectoryBytes >> 20));
  }
  write_whole(path, text);
}

void save(const std::filesystem::path& path, const Model& model, Trajectory trajectory,
          const Annotations& annotations) {
  save_text(path, [&](const std::string& extension) {
    validate_trajectory(model, trajectory);
    validate_gains(model, trajectory, annotations.gains);
    trajectory.dt = model.dt;  // It may have been left at 0.
    return extension == ".csv" ? to_csv(trajectory, model, annotations)
                               : to_document(trajectory, annotations, extension == ".json");
  });
}

void save_fleet(const std::filesystem::path& path, const FleetProblem& problem, FleetResult result,
                const Stats* stats, const std::vector<Rows>& gains) {
  save_text(path, [&](const std::string& extension) {
    const std::size_t count = problem.robots.size();
    validate_fleet(problem);
    validate_trajectories(problem, result.trajectories);
    if (!gains.empty() && gains.size() != count)
      throw InputError(fmt::format("gains: expected those of {} robots, but found {}", count, gains.size()));
    const Rows no_gains;
    std::vector<std::vector<std::size_t>> steps(count);
    std::vector<Annotations> annotations;
    for (std::size_t i = 0; i < count; ++i) {
      const Model& model = problem.robots[i].robot.model();
      Trajectory& trajectory = result.trajectories[i];
      trajectory.dt = model.dt;
      steps[i] = via_steps(model, problem.robots[i].goal.via, trajectory.states);
      annotations.push_back({.gains = gains.empty() ? no_gains : gains[i], .via_steps = steps[i]});
      validate_gains(model, trajectory, annotations.back().gains);
    }
    return extension == ".csv" ? fleet_csv(problem, result.trajectories, annotations)
                               : fleet_document(result, stats, annotations, extension == ".json");
  });
}

}  // namespace

void save_result(const std::filesystem::path& path, const Robot& robot, const Result& result,
                 const Rows& gains, const RideStats& ride, const std::optional<GoalRegion>& region) {
  if (!result.solved()) text::refuse(path.string(), 0, "there is no trajectory to write: " + result.message);
  save(path, robot.model(), result.trajectory,
       {gains, &result.stats, ride, region, result.via_steps, result.via_passed});
}

}  // namespace io

void save_trajectory(const std::filesystem::path& path, const Robot& robot, const Trajectory& trajectory,
                     const Rows& gains) {
  io::save(path, robot.model(), trajectory, {gains});
}

void save_result(const std::filesystem::path& path, const Robot& robot, const Result& result,
                 const Rows& gains) {
  io::save_result(path, robot, result, gains, {}, std::nullopt);
}

void save_result(const std::filesystem::path& path, const Problem& problem, const Result& result,
                 const Rows& gains) {
  const RideStats ride = result.solved() ? ride_stats(problem, result.trajectory) : RideStats();
  io::save_result(path, problem.robot, result, gains, ride, std::nullopt);
}

void save_trajectories(const std::filesystem::path& path, const FleetProblem& problem,
                       const std::vector<Trajectory>& trajectories, const std::vector<Rows>& gains) {
  io::save_fleet(path, problem, {Status::kSolved, trajectories, {}, {}}, nullptr, gains);
}

void save_result(const std::filesystem::path& path, const FleetProblem& problem, const FleetResult& result,
                 const std::vector<Rows>& gains) {
  if (!result.solved())
    text::refuse(path.string(), 0, "there are no trajectories to write: " + result.message);
  io::save_fleet(path, problem, result, &result.stats, gains);
}

}  // namespace kinostitch
