#include "search/arms/ramp_path.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {

double RampPath::duration() const {
  double sum = 0;
  for (const Ramps& piece : pieces) sum += piece.duration();
  return sum;
}

JointState RampPath::at(double time, int joints) const {
  auto piece = pieces.begin();
  for (; piece + 1 != pieces.end() && time > piece->duration(); ++piece) time -= piece->duration();
  return piece->at(std::min(time, piece->duration()), joints);
}

void RampPath::splice(const RampPath& whole, double from, double to, const Ramps& shortcut) {
  pieces.clear();
  const auto copy = [&](double first, double last) {
    double time = 0;
    for (const Ramps& piece : whole.pieces) {
      const double begin = piece.begin + std::max(0.0, first - time);
      const double end = std::min(piece.end, piece.begin + last - time);
      time += piece.duration();
      if (begin < end) pieces.push_back({piece.of, begin, end});
    }
  };
  copy(0, from);
  pieces.push_back(shortcut);
  copy(to, kInfinity);
}

void RampPath::write(const Model& model, Trajectory& guess) const {
  const int joints = model.control_size();
  const double whole = duration();
  // The optimiser needs two steps to move a joint from rest to rest, and a few more to choose how.
  const int steps = std::max(4, static_cast<int>(std::ceil(whole / model.dt)));
  const double pace = whole / (steps * model.dt);
  guess.dt = model.dt;
  guess.states.resize(steps + 1, model.state_size());
  guess.actions.resize(steps, joints);
  for (int k = 0; k <= steps; ++k) {
    const JointState state = at(whole * k / steps, joints);
    for (int j = 0; j < joints; ++j) {
      guess.states[k][j] = state.position[j];
      guess.states[k][joints + j] = state.velocity[j] * (k > 0 && k < steps ? pace : 1);
      if (k > 0)
        guess.actions[k - 1][j] = (guess.states[k][joints + j] - guess.states[k - 1][joints + j]) / model.dt;
    }
  }
}

}  // namespace kinostitch
