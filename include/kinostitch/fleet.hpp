#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kinostitch/check.hpp"
#include "kinostitch/load_options.hpp"
#include "kinostitch/planner.hpp"

// Several robots in one world. All start at time 0, and one that has arrived stands at its last state, where
// it is still in the way. Malformed arguments and files throw InputError.
//
// This header overloads `plan`, `check` and other names. No other header includes it, so a program that does
// not include it can still take the address of those functions.

namespace kinostitch {

/// One robot of a fleet. The members mean what those of `Problem` do.
struct FleetRobot {
  Robot robot;
  State start;
  Goal goal;
  double recover_within = 0;
};

struct FleetProblem {
  /// One at least. Each has a body, and either all are in the plane or all in space.
  std::vector<FleetRobot> robots;
  /// Its margin is kept from obstacles only.
  Environment environment;
  /// The distance to keep between any two robots.
  double separation = 0;
  std::string name = {};
  /// For every robot.
  std::optional<Preferences> preferences = {};

  /// That robot's problem, as if there were no others.
  [[nodiscard]] Problem alone(std::size_t robot) const;
};

struct FleetResult {
  /// A start or a goal is also invalid if it overlaps another robot's.
  Status status = Status::kTimedOut;
  /// If solved, a verified one for each robot, in the problem's order. Empty otherwise.
  std::vector<Trajectory> trajectories;
  /// Why there are none.
  std::string message;
  /// The work of all robots together. The costs of its improvements are sums of durations.
  Stats stats;
  /// The robots that the message is about: those that got no trajectory, or whose start or goal is invalid.
  std::vector<std::size_t> unplaced = {};

  [[nodiscard]] bool solved() const { return status == Status::kSolved; }
  /// The sum of the durations, waiting included.
  [[nodiscard]] double cost() const;
  /// The longest of them.
  [[nodiscard]] double makespan() const;
};

/// Plans for fleets, and keeps the primitives of the last one's kinds of robot for the next. Use it from one
/// thread at a time.
class FleetPlanner {
 public:
  /// A source with `motions` of its own serves only fleets of one kind.
  explicit FleetPlanner(PrimitiveSource source = {});
  FleetPlanner(FleetPlanner&& other) noexcept;
  FleetPlanner& operator=(FleetPlanner&& other) noexcept;
  ~FleetPlanner();

  /// The clock starts once the primitives are loaded. `threads` plan different robots side by side, and
  /// `improve` lowers the sum of the durations. It refuses another `cost`, a `duration`, `Preset::kPaper`,
  /// `recover_within`, `trace` and `on_solution`.
  [[nodiscard]] FleetResult plan(const FleetProblem& problem, const Settings& settings = {});

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// One query, with a planner of its own.
[[nodiscard]] FleetResult plan(const FleetProblem& problem, const Settings& settings = {});

/// Its step is one of `robot`'s trajectory, and its message names the robots.
struct FleetViolation : Violation {
  std::size_t robot = 0;
  /// For a penetration of another robot, which comes later in the problem.
  std::optional<std::size_t> other = {};
};

/// Each robot's own violations, and then one for each time that two come too close: none if all is valid.
[[nodiscard]] std::vector<FleetViolation> check(const FleetProblem& problem,
                                                const std::vector<Trajectory>& trajectories);

/// Reads a problem with any number of robots, in YAML or JSON.
[[nodiscard]] FleetProblem load_fleet(const std::filesystem::path& path, const LoadOptions& options = {});

/// Reads one trajectory for each of the problem's robots, from YAML, JSON or CSV.
[[nodiscard]] std::vector<Trajectory> load_trajectories(const std::filesystem::path& path,
                                                        const FleetProblem& problem,
                                                        const LoadOptions& options = {});

/// As `save_trajectory` and `save_result` (io.hpp). `gains` are none, or `tracking_gains` for each robot.
void save_trajectories(const std::filesystem::path& path, const FleetProblem& problem,
                       const std::vector<Trajectory>& trajectories, const std::vector<Rows>& gains = {});
void save_result(const std::filesystem::path& path, const FleetProblem& problem, const FleetResult& result,
                 const std::vector<Rows>& gains = {});

// As in draw.hpp, with each robot in its own colour. There is a trajectory for each robot, or for none.

[[nodiscard]] std::string draw_svg(const FleetProblem& problem,
                                   const std::vector<Trajectory>& trajectories = {});
[[nodiscard]] std::string draw_html(const FleetProblem& problem,
                                    const std::vector<Trajectory>& trajectories = {});
void save_picture(const std::filesystem::path& file, const FleetProblem& problem,
                  const std::vector<Trajectory>& trajectories = {});

}  // namespace kinostitch
