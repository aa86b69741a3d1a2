#include "urdf/link_balls.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "kinostitch/error.hpp"
#include "robots/arms/ball_fit.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/shapes.hpp"
#include "support/file.hpp"
#include "support/numbers.hpp"

namespace kinostitch::urdf {
namespace {

/// The bulge to aim for, as a share of the arm's reach. Goals put the links at its ends close to things.
constexpr double kBulgeAtEnds = 0.0015;
constexpr double kBulgeElsewhere = 0.006;
constexpr std::size_t kMostCachedBytes = 1 << 20;

/// A file of the cache holds the balls as they lie in memory, and then this.
std::uint64_t checksum(const std::vector<Arm::Ball>& balls, Hash hash) {
  for (const Arm::Ball& ball : balls) {
    for (const double number : {ball.center[0], ball.center[1], ball.center[2], ball.radius})
      hash.add(number);
  }
  return hash.value();
}

/// None if the file is missing or damaged.
std::vector<Arm::Ball> read_balls(const std::filesystem::path& file, const Hash& key) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) return {};
  try {
    const std::string bytes = read_file(file, kMostCachedBytes);
    std::uint64_t sum = 0;
    if (bytes.size() <= sizeof(sum) || bytes.size() % sizeof(Arm::Ball) != sizeof(sum)) return {};
    std::vector<Arm::Ball> balls(bytes.size() / sizeof(Arm::Ball));
    std::memcpy(balls.data(), bytes.data(), bytes.size() - sizeof(sum));
    std::memcpy(&sum, &bytes[bytes.size() - sizeof(sum)], sizeof(sum));
    if (sum == checksum(balls, key)) return balls;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): they are fitted again
  }
  return {};
}

void write_balls(const std::filesystem::path& file, const Hash& key, const std::vector<Arm::Ball>& balls) {
  const std::uint64_t sum = checksum(balls, key);
  std::string bytes(reinterpret_cast<const char*>(balls.data()), balls.size() * sizeof(Arm::Ball));
  bytes.append(reinterpret_cast<const char*>(&sum), sizeof(sum));
  std::error_code error;
  std::filesystem::create_directories(file.parent_path(), error);
  try {
    write_whole(file, bytes);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): they are fitted again next time
  }
}

std::vector<Arm::Ball> balls_for(const std::vector<Arm::Shape>& shapes, double bulge,
                                 const std::filesystem::path& cache) {
  if (cache.empty() || !needs_fitting(shapes)) return fit_balls(shapes, bulge);
  Hash key;
  key.add(bulge);
  add_shapes(shapes, key);
  const std::filesystem::path file = cache / fmt::format("{:016x}-v{}.balls", key.value(), kBallFitVersion);
  std::vector<Arm::Ball> balls = read_balls(file, key);
  if (!balls.empty()) return balls;
  balls = fit_balls(shapes, bulge);
  write_balls(file, key, balls);
  return balls;
}

/// Whether at most a gripper lies beyond the frame: no joint that turns, and is planned in its own right.
bool is_at_an_end(const Arm& arm, int frame) {
  return frame > 0 && std::ranges::none_of(arm.frames, [&](const Arm::Frame& child) {
           return child.parent == frame && !child.slides &&
                  std::ranges::count(arm.frames.begin() + 1, arm.frames.end(), child.entry,
                                     &Arm::Frame::entry) == 1;
         });
}

}  // namespace

void add_balls(Arm& arm, const std::filesystem::path& cache) {
  for (Arm::Link& link : arm.links) {
    std::vector<Arm::Ball> bounds;
    bounds.reserve(link.shapes.size());
    for (Arm::Shape& shape : link.shapes) bounds.push_back(shape.bound = ball_around(shape));
    link.shape_bound = ball_around(bounds);
  }
  // Rounded to a quarter of an octave, so that a payload or a locked joint seldom has every link fitted anew.
  const double reach = std::max(reach_of(arm, std::vector<double>(arm.joints)).radius, 1e-6);
  const double scale = std::exp2(std::round(4 * std::log2(reach)) / 4);
  for (Arm::Link& link : arm.links) {
    link.balls = balls_for(link.shapes,
                           scale * (is_at_an_end(arm, link.frame) ? kBulgeAtEnds : kBulgeElsewhere), cache);
    link.bound = ball_around(link.balls);
  }
}

}  // namespace kinostitch::urdf
