#pragma once

#include <map>
#include <optional>
#include <vector>

#include "fleet/timetable.hpp"
#include "fleet/wayfinder.hpp"
#include "kinostitch/fleet.hpp"
#include "planner/engine.hpp"
#include "support/random.hpp"

namespace kinostitch::fleet {

/// One thread's planner for one robot at a time, among the claims of the others.
class Router {
 public:
  /// How much work a robot is worth.
  struct Effort {
    /// Of the planner. With none, the robot only waits along the routes that it has.
    int rounds = 1;
    /// Seconds to spend on shortening what the planner finds.
    double improve = 0;
    /// Only a trajectory with fewer steps is of use.
    int fewer_than = kAnySteps;
  };

  /// What the single planner does with a solution.
  struct Finish {
    /// Only if the settings ask for it too.
    bool polish = true;
    double improve = 0;
  };

  /// `engines` has one for each robot, in the problem's world, which only this thread uses.
  Router(const FleetProblem& problem, const Settings& settings, std::vector<Engine*> engines);

  [[nodiscard]] const FleetProblem& problem() const { return problem_; }
  [[nodiscard]] const Dynamics& dynamics(int robot) const { return engines_[robot]->data().dynamics; }
  [[nodiscard]] const Model& model(int robot) const { return dynamics(robot).model; }
  [[nodiscard]] FleetVerifier& between_robots() { return verifier_; }
  /// Null if there was no time to index the world.
  [[nodiscard]] Verifier* in_world(int robot);
  [[nodiscard]] Timetable& timetable() { return timetable_; }
  [[nodiscard]] const Stats& work() const { return work_; }

  /// Whether the trajectory would solve the robot's problem if it were alone.
  [[nodiscard]] bool valid(int robot, const Trajectory& trajectory);
  /// The robot in one state for ever.
  [[nodiscard]] Passage standing(int robot, std::span<const double> state);
  /// The robots whose claims conflict with the passage.
  [[nodiscard]] std::vector<int> conflicts(const Passage& passage, const Layout& others);

  /// Asks the single planner, with a new seed.
  Result ask(int robot, const FleetRobot& task, const Engine::Hint& hint, const Finish& finish);
  /// The same for the robot's own task.
  Result ask(int robot, const Engine::Hint& hint, const Finish& finish) {
    return ask(robot, problem_.robots[robot], hint, finish);
  }
  /// Plans for the robot as if it were alone, without a bound on the rounds.
  Result plan_alone(int robot);

  /// The shortest trajectory that it finds for the robot, which is valid and conflicts with no firm claim.
  /// `routes` are tried with waits, and the first is then repaired. The robot's own claim must be null.
  std::optional<Passage> place(int robot, std::span<const Trajectory* const> routes, const Layout& others,
                               const Effort& effort);
  /// The same with waits alone, which also respects every hold. See `Timetable::Request` for the rest.
  std::optional<Passage> wait_along(int robot, const Trajectory& route, const Layout& others,
                                    int fewer_than = kAnySteps, std::span<const double> pause = {});

  /// The firm claims, as they move.
  [[nodiscard]] Traffic traffic(const Layout& others);
  /// The same robots, standing for ever where they end.
  [[nodiscard]] Traffic parked(const Layout& others);

  Random random{0};
  /// Ends all its work.
  Deadline deadline;

 private:
  /// Whether it is a matter for a `Wayfinder`.
  [[nodiscard]] bool has_long_way(int robot) const;
  /// `place` for such a robot, which gives up soon.
  std::optional<Passage> thread_through(int robot, const Trajectory& route, const Layout& others,
                                        const Effort& effort);
  /// The firm claims that come near a passage at about its time.
  [[nodiscard]] Traffic traffic_near(const Passage& passage, const Scales& scales, const Layout& others);
  /// The planner's repair of a route among all the traffic, or else its search.
  std::optional<Trajectory> repair(int robot, const Trajectory& route, const Layout& others,
                                   const Effort& effort);

  const FleetProblem& problem_;
  Settings settings_;
  bool polishes_;
  std::vector<Engine*> engines_;
  FleetVerifier verifier_;
  Timetable timetable_;
  /// For each kind of robot that has needed one.
  std::map<const Engine*, Wayfinder> wayfinders_;
  Stats work_;
};

/// Adds the counts, and the seconds of searching and repairing.
void add_work(const Stats& part, Stats& sum);

}  // namespace kinostitch::fleet
