#include "robots/arms/pose_goal.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "kinostitch/error.hpp"
#include "robots/arms/kinematics.hpp"

namespace kinostitch {
namespace {

/// Three numbers for the position, and three for the orientation.
using Twist = std::array<double, 6>;
using JointValues = std::array<double, Model::kMaxControlSize>;

constexpr int kMostDescents = 80;
/// A descent ends after this many steps in a row that each gain less than `kLeastGain` of the squared miss.
constexpr int kMostStalls = 6;
constexpr double kLeastGain = 0.03;
constexpr double kExact = 1e-8;
/// The descent aims this far into the room that a tolerance leaves, so that it gets there in few steps.
constexpr double kAimedShare = 0.8;

/// Solves A x = b for a positive definite A, by elimination.
Twist solved(std::array<Twist, 6> a, Twist b) {
  for (int i = 0; i < 6; ++i) {
    for (int row = i + 1; row < 6; ++row) {
      const double factor = a[row][i] / a[i][i];
      for (int column = i + 1; column < 6; ++column) a[row][column] -= factor * a[i][column];
      b[row] -= factor * b[i];
    }
  }
  for (int i = 5; i >= 0; --i) {
    for (int column = i + 1; column < 6; ++column) b[i] -= a[i][column] * b[column];
    b[i] /= a[i][i];
  }
  return b;
}

/// Levenberg and Marquardt's method, on the part of the miss that lies beyond the aim. A joint at a limit
/// that a step would push on is held for that step.
class PoseDescent {
 public:
  PoseDescent(const Arm& arm, const LinkPose& pose, const JointValues& low, const JointValues& high)
      : arm_(arm),
        link_(arm.links[find_link(arm, pose.link)]),
        target_(target_of(pose)),
        room_{std::max(pose.position_tolerance - 2 * kLeastPoseTolerance, 0.0),
              pose.orientation.empty() ? kInfinity
                                       : std::max(pose.orientation_tolerance - 2 * kLeastPoseTolerance, 0.0)},
        low_(low),
        high_(high) {
    // A turn counts as the way that it carries a point at a third of the arm's length.
    double length = norm(link_.origin);
    for (int i = link_.frame; i > 0 && arm.frames[i].parent > 0; i = arm.frames[i].parent)
      length += norm(arm.frames[i].origin);
    weights_ = {length > 0 ? 3 / length : 1, 1};
  }

  bool run(JointValues& positions) const {
    Trial here = trial_at(positions);
    double damping = 0.1;
    for (int i = 0, stalls = 0; i < kMostDescents && stalls < kMostStalls && !here.arrived; ++i) {
      const Trial there = trial_at(stepped(here, damping * here.cost + 1e-12));
      stalls = there.cost < (1 - kLeastGain) * here.cost ? 0 : stalls + 1;
      damping *= there.cost < here.cost ? 0.6 : 6;
      if (there.cost < here.cost) here = there;
    }
    positions = here.positions;
    return here.arrived;
  }

 private:
  struct Trial {
    JointValues positions{};
    Twist residual{};
    /// What each joint takes off the residual.
    std::array<Twist, Model::kMaxControlSize> columns{};
    double cost = 0;
    bool arrived = true;
  };

  [[nodiscard]] Trial trial_at(const JointValues& positions) const {
    // From the link inwards, so that each joint's axis and lever are known in the link's own frame.
    std::array<std::array<Vector3, 2>, Model::kMaxControlSize> rates{};
    Pose pose{link_.origin, link_.rotation};
    for (int i = link_.frame; i > 0; i = arm_.frames[i].parent) {
      const Arm::Frame& frame = arm_.frames[i];
      const Rotation back = pose.rotation.inverse();
      const Vector3 axis = frame.multiplier * back({0, 0, 1});
      auto& [linear, angular] = rates[frame.entry];
      linear = linear + (frame.slides ? axis : frame.multiplier * back({-pose.origin[1], pose.origin[0], 0}));
      if (!frame.slides) angular = angular + axis;
      pose = joint_pose(frame, positions) * pose;
    }
    const Rotation back = pose.rotation.inverse();
    const Rotation turn = back * target_.rotation;
    const double sine = norm(turn.xyz);
    const std::array misses{back(target_.origin - pose.origin),
                            (sine > 0 ? std::copysign(turn.angle(), turn.w) / sine : 0) * turn.xyz};

    Trial trial{positions};
    for (const int part : {0, 1}) {
      const double size = norm(misses[part]);
      trial.arrived = trial.arrived && size <= room_[part] + kExact;
      const double aim = kAimedShare * room_[part];
      if (aim > 0 && size <= aim) continue;
      // Within the aim nothing is missed, so moving across the miss counts for less than moving along it.
      const double share = aim > 0 ? 1 - aim / size : 1;
      const Vector3 along = (size > 0 ? 1 / size : 0) * misses[part];
      std::ranges::copy(weights_[part] * share * misses[part], &trial.residual[3 * part]);
      trial.cost += square(weights_[part] * share * size);
      for (int joint = 0; joint < arm_.joints; ++joint) {
        const Vector3& rate = rates[joint][part];
        std::ranges::copy(weights_[part] * (share * rate + (1 - share) * dot(rate, along) * along),
                          &trial.columns[joint][3 * part]);
      }
    }
    return trial;
  }

  [[nodiscard]] JointValues stepped(const Trial& from, double damping) const {
    std::array<bool, Model::kMaxControlSize> held{};
    JointValues to = from.positions;
    for (bool again = true; again;) {
      std::array<Twist, 6> gram{};
      for (int i = 0; i < 6; ++i) gram[i][i] = damping;
      for (int joint = 0; joint < arm_.joints; ++joint) {
        const Twist& column = from.columns[joint];
        for (int i = 0; i < 6 && !held[joint]; ++i) {
          for (int k = 0; k < 6; ++k) gram[i][k] += column[i] * column[k];
        }
      }
      const Twist pull = solved(gram, from.residual);
      again = false;
      for (int joint = 0; joint < arm_.joints; ++joint) {
        if (held[joint]) continue;
        const double wanted =
            std::inner_product(pull.begin(), pull.end(), from.columns[joint].begin(), from.positions[joint]);
        to[joint] = std::clamp(wanted, low_[joint], high_[joint]);
        held[joint] = to[joint] != wanted && to[joint] == from.positions[joint];
        again = again || held[joint];
      }
    }
    return to;
  }

  const Arm& arm_;
  const Arm::Link& link_;
  Pose target_;
  /// For the position and the orientation.
  std::array<double, 2> room_;
  std::array<double, 2> weights_{};
  const JointValues& low_;
  const JointValues& high_;
};

}  // namespace

Goal pose_goal(const Robot& arm, LinkPose pose) {
  const Model& model = arm.model();
  if (!model.arm) throw InputError("only an arm from a URDF has links, and " + model.name + " is none");
  Goal goal{
      .state = State(model.state.size()), .tolerance = State(model.state.size()), .pose = std::move(pose)};
  for (int i = 0; i < model.arm->joints; ++i) {
    goal.state[i] = std::clamp(0.0, model.state[i].min, model.state[i].max);
    goal.tolerance[i] = kInfinity;
  }
  return goal;
}

Pose target_of(const LinkPose& pose) {
  const std::vector<double>& q = pose.orientation;
  return {{pose.position[0], pose.position[1], pose.position[2]},
          q.empty() ? Rotation{} : Rotation::of(q[0], q[1], q[2], q[3])};
}

PoseMiss pose_miss(const Model& model, const LinkPose& pose, std::span<const double> state) {
  assert(model.arm && find_link(*model.arm, pose.link) >= 0);
  const Pose reached = link_pose(*model.arm, find_link(*model.arm, pose.link), state);
  const Pose target = target_of(pose);
  return {norm(target.origin - reached.origin),
          pose.orientation.empty() ? 0 : (reached.rotation.inverse() * target.rotation).angle()};
}

std::optional<State> solve_pose(const Model& model, const Goal& goal, std::span<const double> seed) {
  assert(model.arm && goal.pose && find_link(*model.arm, goal.pose->link) >= 0);
  const int joints = model.arm->joints;
  const auto slack = [&](int entry) { return goal.tolerance.empty() ? 0 : goal.tolerance[entry]; };
  JointValues low{};
  JointValues high{};
  JointValues positions{};
  for (int i = 0; i < joints; ++i) {
    const bool free = slack(i) == kInfinity;
    low[i] = std::max(model.state[i].min, free ? -kInfinity : goal.state[i] - slack(i));
    high[i] = std::min(model.state[i].max, free ? kInfinity : goal.state[i] + slack(i));
    if (low[i] > high[i]) return std::nullopt;
    positions[i] = std::clamp(seed[i], low[i], high[i]);
  }
  if (!PoseDescent(*model.arm, *goal.pose, low, high).run(positions)) return std::nullopt;
  State state(model.state.size());
  for (int i = 0; i < joints; ++i) {
    state[i] = high[i] == kInfinity ? seed[i] + wrap_angle(positions[i] - seed[i]) : positions[i];
    const int rate = joints + i;
    if (slack(rate) < kInfinity)
      state[rate] = std::clamp(0.0, goal.state[rate] - slack(rate), goal.state[rate] + slack(rate));
  }
  return state;
}

}  // namespace kinostitch
