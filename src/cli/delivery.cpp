#include "cli/delivery.hpp"

#include <fmt/core.h>

#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "draw/picture_file.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/fleet.hpp"
#include "kinostitch/gains.hpp"

namespace kinostitch::cli {
namespace {

/// The cost that the summary speaks of. That of the ride means something only beside a worse one.
Cost cost_of(const Settings& settings) {
  if (settings.cost == Cost::kEffort) return Cost::kEffort;
  const bool rides = settings.cost == Cost::kRide || settings.preferences;
  return rides && settings.improve > 0 ? Cost::kRide : Cost::kTime;
}

std::string ride_summary(const RideStats& ride) {
  std::string text;
  if (ride.least_clearance) text += fmt::format("; least clearance {:.3f} m", *ride.least_clearance);
  if (ride.reverse_distance && ride.gear_changes) {
    text += fmt::format("; {:.2f} m in reverse, {} change{} of gear", *ride.reverse_distance,
                        *ride.gear_changes, ride.gear_changes == 1 ? "" : "s");
  }
  return text;
}

std::string summary(const Result& result, Cost cost, const RideStats& ride,
                    const std::optional<io::GoalRegion>& region) {
  const Trajectory& trajectory = result.trajectory;
  std::string line = format_time(result.stats.time_s) + ": " + describe_motion(trajectory);
  if (cost == Cost::kEffort) line += fmt::format(", with an effort of {:.4g}", trajectory.effort());
  const std::vector<Improvement>& found = result.stats.improvements;
  if (cost == Cost::kRide && !found.empty())
    line += fmt::format(", with a ride cost of {:.4g}", found.back().cost);
  if (found.size() > 1 && found.back().cost < found.front().cost) {
    line += fmt::format(", down from {:.4g}{}", found.front().cost, cost == Cost::kTime ? " s" : "");
  }
  line += ride_summary(ride);
  if (result.via_passed > 0) line += fmt::format("; {} of via passed already", result.via_passed);
  if (region) {
    line += fmt::format("; the goal was a region of radius {:.3g}, and it ends {:.3g} from the goal itself",
                        region->radius, region->miss);
  }
  return line;
}

int exit_code(Status status) {
  if (status == Status::kSolved) return kSuccess;
  if (status == Status::kInvalidStart || status == Status::kInvalidGoal) return kBadInput;
  return status == Status::kCancelled ? kInterrupted : kFailure;
}

}  // namespace

std::string describe_motion(const Trajectory& trajectory) {
  return fmt::format("{:g} s of motion in {} steps", trajectory.duration(), trajectory.actions.size());
}

std::string describe_motion(const FleetResult& result) {
  return fmt::format("{} robots, the last of which arrives at {:g} s; {:g} s of motion in all",
                     result.trajectories.size(), result.makespan(), result.cost());
}

std::vector<Option> Delivery::options() {
  return {output_option("A .yaml, .json or .csv file (default: standard output)", output_),
          switch_option("--gains", "Add time-varying LQR gains for tracking", gains_),
          path_option("--picture", "Draw the result, or the failure, in a .svg or .html file", picture_)};
}

void Delivery::prepare(std::vector<std::filesystem::path> inputs) const {
  prepare_output(output_, inputs);
  if (!draws()) return;
  draw::format_of(picture_);
  inputs.push_back(output_);
  prepare_output(picture_, inputs);
}

int Delivery::deliver(const std::filesystem::path& problem_file, const Problem& problem,
                      const Settings& settings, const Result& result,
                      const std::optional<io::GoalRegion>& region) const {
  if (!result.solved()) complain(fmt::format("{}: {}", problem_file.string(), result.message));
  // The picture comes first, so that the output is touched only if nothing is left to fail.
  if (draws()) save_picture(picture_, problem, result.trajectory, result.trace);
  if (result.solved()) {
    const Rows gains = gains_ ? tracking_gains(problem.robot, result.trajectory) : Rows();
    const RideStats ride = ride_stats(problem, result.trajectory);
    io::save_result(output_, problem.robot, result, gains, ride, region);
    summarise(output_, fmt::format("{} in {}", verb_, summary(result, cost_of(settings), ride, region)));
    if (const auto note = integration_warning(problem, result.trajectory)) complain("note: " + *note);
  }
  return exit_code(result.status);
}

int Delivery::deliver(const std::filesystem::path& problem_file, const FleetProblem& problem,
                      const FleetResult& result) const {
  if (!result.solved()) complain(fmt::format("{}: {}", problem_file.string(), result.message));
  if (draws()) save_picture(picture_, problem, result.trajectories);
  if (!result.solved()) return exit_code(result.status);
  std::vector<Rows> gains;
  for (std::size_t i = 0; gains_ && i < problem.robots.size(); ++i)
    gains.push_back(tracking_gains(problem.robots[i].robot, result.trajectories[i]));
  save_result(output_, problem, result, gains);
  const std::vector<Improvement>& found = result.stats.improvements;
  summarise(output_,
            fmt::format("{} in {}: {}{}", verb_, format_time(result.stats.time_s), describe_motion(result),
                        found.size() > 1 ? fmt::format(", down from {:g} s", found.front().cost) : ""));
  return kSuccess;
}

}  // namespace kinostitch::cli
