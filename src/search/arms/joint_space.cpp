#include "search/arms/joint_space.hpp"

#include <algorithm>
#include <cmath>

#include "world/traffic.hpp"

namespace kinostitch {
namespace {

/// The share of the arm's limits that ramps use. The optimiser changes its controls less often, and needs the
/// rest.
constexpr double kRampShare = 0.97;
constexpr double kMostBatches = 4096;

}  // namespace

JointSpace::JointSpace(const Dynamics& dynamics) : dynamics_(dynamics), clearance_(*dynamics.arm) {
  const Model& model = dynamics.model;
  limits_.joints = model.control_size();
  for (int j = 0; j < joints(); ++j) {
    limits_.speed[j] = kRampShare * model.typical[joints() + j].max;
    limits_.acceleration[j] = kRampShare * model.control[j].max;
    units_[j] = dynamics.scales.state[j];
  }
  poses_.reshape(joints(), simd::kGroup);
}

void JointSpace::set_task(const Task& task, double spacing) {
  task_ = &task;
  spacing_ = spacing;
  traffic_speed_ = task.traffic != nullptr ? top_speed(*task.traffic) : 0;
  clearance_.set_world(*task.world, task.traffic);
  clearance_.excuse(task.start);
  for (int j = 0; j < joints(); ++j) {
    // A joint without limits may have to go the long way round.
    low_[j] = std::min(task.start[j], task.low[j] > -kInfinity ? task.low[j] : task.start[j] - 2 * kPi);
    high_[j] = std::max(task.start[j], task.high[j] < kInfinity ? task.high[j] : task.start[j] + 2 * kPi);
  }
}

double JointSpace::distance(const JointValues& a, const JointValues& b) const {
  double squared = 0;
  for (int j = 0; j < joints(); ++j) squared += square((a[j] - b[j]) / units_[j]);
  return std::sqrt(squared);
}

JointValues JointSpace::draw(Random& random) const {
  JointValues position{};
  for (int j = 0; j < joints(); ++j) position[j] = random.uniform(low_[j], high_[j]);
  return position;
}

JointValues JointSpace::draw_between(const JointValues& from, const JointValues& to, double duration,
                                     Random& random) const {
  JointValues position{};
  for (int j = 0; j < joints(); ++j) {
    const double speed = std::min(limits_.speed[j], limits_.acceleration[j] * duration / 2);
    const double reach =
        std::max(speed * (duration - speed / limits_.acceleration[j]), std::abs(to[j] - from[j])) / 2;
    const double middle = (from[j] + to[j]) / 2;
    position[j] = random.uniform(std::max(low_[j], middle - reach), std::min(high_[j], middle + reach));
  }
  return position;
}

JointValues JointSpace::draw_near(const JointValues& center, double reach, Random& random) const {
  JointValues position{};
  for (int j = 0; j < joints(); ++j)
    position[j] = std::clamp(center[j] + reach * units_[j] * random.uniform(-1, 1), low_[j], high_[j]);
  return position;
}

template <class Write, class Hit>
bool JointSpace::any_pose(double travel, const Write& write, const Hit& hit) {
  ++tests_;
  const int batches = 1 + static_cast<int>(std::fmin(travel / spacing_ / simd::kGroup, kMostBatches));
  for (int batch = 0; batch < batches; ++batch) {
    // The ends of the gaps first, and then their middles.
    const int offset =
        batches % 2 == 0 ? batch / 2 + batch % 2 * batches / 2 : batch * (batches + 1) / 2 % batches;
    for (int column = 0; column < simd::kGroup; ++column)
      write(static_cast<double>((column + 1) * batches - offset) / (batches * simd::kGroup), column);
    clearance_.set_poses(poses_, simd::kGroup);
    if (hit()) return true;
  }
  return false;
}

bool JointSpace::free(const JointValues& from, const JointValues& to) {
  const auto write = [&](double share, int column) {
    for (int j = 0; j < joints(); ++j) poses_[j][column] = from[j] + share * (to[j] - from[j]);
  };
  return !any_pose(dynamics_.arm->travel(from.data(), to.data()), write,
                   [&] { return clearance_.collides(); });
}

double JointSpace::travel(const Ramps& ramps) const {
  constexpr int kChords = 3;
  double sum = 0;
  JointValues last = ramps.at(0, joints()).position;
  for (int chord = 1; chord <= kChords; ++chord) {
    const JointValues next = ramps.at(ramps.duration() * chord / kChords, joints()).position;
    sum += dynamics_.arm->travel(std::exchange(last, next).data(), next.data());
  }
  return sum;
}

void JointSpace::write_pose(const Ramps& ramps, double share, int column) {
  double velocity = 0;
  for (int j = 0; j < joints(); ++j)
    ramps.of[j].at(ramps.begin + share * ramps.duration(), poses_[j][column], velocity);
}

bool JointSpace::free(const Ramps& ramps) {
  for (int j = 0; j < joints(); ++j) {
    if (!ramps.of[j].within(std::min(low_[j], task_->low[j]), std::max(high_[j], task_->high[j]), ramps.end))
      return false;
  }
  return !any_pose(
      travel(ramps), [&](double share, int column) { write_pose(ramps, share, column); },
      [&] { return clearance_.collides(); });
}

bool JointSpace::clear(const Ramps& ramps, double time) {
  if (task_->traffic == nullptr) return true;
  std::array<double, simd::kGroup> times{};
  const auto write = [&](double share, int column) {
    write_pose(ramps, share, column);
    times[column] = time + share * ramps.duration();
  };
  return !any_pose(travel(ramps) + 2 * traffic_speed_ * ramps.duration(), write,
                   [&] { return clearance_.meets_traffic(times.data()); });
}

}  // namespace kinostitch
