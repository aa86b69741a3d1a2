#include "search/arms/arm_timing.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {

int ArmTiming::go(int from, double wait, const JointValues& to, int corner, bool known_free) {
  const Stop stop = stops_[from];
  const Ramps line = straight_ramps(space_.limits(), stop.position, to);
  if ((!known_free && !space_.free(stop.position, to)) || !space_.clear(line, stop.time + wait) ||
      (wait > 0 && !space_.clear(resting_ramps(stop.position, wait), stop.time)))
    return -1;
  stops_.push_back({to, from, wait, stop.time + wait + line.duration(), corner});
  return count_of(stops_) - 1;
}

bool ArmTiming::search(std::span<const JointValues> corners, double time, double usual_wait,
                       std::int64_t most_tests, Random& random, const Deadline& deadline, RampPath& path) {
  const int last = count_of(corners) - 1;
  stops_.assign(1, {corners[0], -1, 0, time, 0});
  int at = 0;
  for (int run = 0; at < 0 || stops_[at].corner < last; ++run) {
    if (space_.tests() >= most_tests || deadline.passed()) return false;
    // The earlier of two, and ever longer waits, so that the first way is a quick one.
    at = std::min({random.below(count_of(stops_)), random.below(count_of(stops_))},
                  [&](int a, int b) { return stops_[a].time < stops_[b].time; });
    double wait = random.chance(0.25) ? 0 : usual_wait * random.uniform() * (1 + run / 16.0);
    if (run > 0 && random.chance(0.5)) {
      const JointValues aside = space_.draw_near(stops_[at].position, random.uniform(), random);
      at = go(at, random.chance(0.5) ? 0 : wait, aside, stops_[at].corner, false);
    }
    for (; at >= 0 && stops_[at].corner < last; wait = 0) {
      const int corner = stops_[at].corner;
      at = go(at, wait, corners[corner + 1], corner + 1, stops_[at].position == corners[corner]);
    }
  }
  const std::size_t first = path.pieces.size();
  for (; stops_[at].parent >= 0; at = stops_[at].parent) {
    const JointValues& from = stops_[stops_[at].parent].position;
    path.pieces.push_back(straight_ramps(space_.limits(), from, stops_[at].position));
    path.pieces.push_back(resting_ramps(from, stops_[at].wait));
  }
  std::reverse(path.pieces.begin() + static_cast<std::ptrdiff_t>(first), path.pieces.end());
  return true;
}

}  // namespace kinostitch
