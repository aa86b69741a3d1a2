#include "io/pose_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "robots/arm.hpp"
#include "robots/model.hpp"

namespace kinostitch::io {

Goal read_pose_goal(const Parameters& entry, const Robot& robot, const State& start) {
  using Range = Parameters::Range;
  const Parameters& given = entry.at("goal");
  const Model& model = robot.model();
  if (!model.arm)
    given.fail(
        fmt::format("expected a list of {} for {}; only an arm from a URDF can be sent to the pose of a link",
                    list_entries(model.state), model.name));
  if (const Parameters* tolerance = entry.find("goal_tolerance"))
    tolerance->fail("a pose has its own, 'position_tolerance' and 'orientation_tolerance', inside 'goal'");
  const Parameters& link = given.at("link");
  if (find_link(*model.arm, link.as_text()) < 0) link.fail(no_such_link(*model.arm, link.as_text()));
  LinkPose pose{link.as_text(), given.at("position").as_numbers(3, 3, Range::kFinite)};
  if (const Parameters* orientation = given.given("orientation"))
    pose.orientation = orientation->as_numbers(4, 4, Range::kFinite);
  pose.position_tolerance = given.number("position_tolerance", 0, Range::kNonNegative);
  pose.orientation_tolerance = given.number("orientation_tolerance", 0, Range::kNonNegative);
  Goal goal = pose_goal(robot, std::move(pose));
  std::copy_n(start.begin(), model.arm->joints, goal.state.begin());
  return goal;
}

}  // namespace kinostitch::io
