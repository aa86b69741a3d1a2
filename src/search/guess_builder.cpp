#include "search/guess_builder.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"

namespace kinostitch {

void GuessBuilder::build(const Path& path, Trajectory& guess) {
  const Model& model = space_.dynamics().model;
  const int count = count_of(path.segments);
  joints_.find(path, space_);
  start_guess(model, path.start, guess);
  for (int joint = 0; joint < count; ++joint) {
    if (space_.tuning().every_step) {
      append_roll_out(path.segments[joint], bridge_steps(path, joint), guess);
    } else {
      append_samples(path.segments[joint], bridge_steps(path, joint), guess);
    }
  }
  append_line(model, path.goal, bridge_steps(path, count), space_.primitives().mean_control(), guess);
}

int GuessBuilder::bridge_steps(double jump) const {
  const Round& round = space_.round();
  const double excess = std::max(0.0, jump - space_.tuning().path.unbridged_jump * round.delta);
  return static_cast<int>(round.bridge_time * excess * space_.dynamics().scales.time /
                          space_.dynamics().model.dt);
}

int GuessBuilder::bridge_steps(const Path& path, int joint) const {
  const double least =
      path.segments.empty() ? 1 + space_.tuning().path.unbridged_jump * space_.round().delta : 0;
  return bridge_steps(std::max(least, space_.distance(joints_.before[joint], joints_.after[joint])));
}

void GuessBuilder::append_samples(const Path::Segment& segment, int bridge, Trajectory& guess) {
  const Model& model = space_.dynamics().model;
  const PrimitiveIndex& primitives = space_.primitives();
  Checker& checker = space_.checker();
  checker.place(primitives, segment.primitive, segment.frame);
  if (bridge > 0) append_line(model, checker.state_at(0), bridge, primitives.mean_control(), guess);
  const int first = count_of(guess.actions);
  const int steps = primitives.motions().steps(segment.primitive);
  guess.actions.resize(first + steps, model.control_size());
  guess.states.resize(first + steps + 1, model.state_size());
  std::copy_n(primitives.motions().control(segment.primitive, 0), steps * model.control_size(),
              guess.actions[first].data());
  for (int step = 1; step <= steps; ++step)
    checker.write_state(static_cast<double>(step) / steps, guess.states[first + step]);
}

void GuessBuilder::append_roll_out(const Path::Segment& segment, int bridge, Trajectory& guess) {
  const Trajectory& motion = space_.roll_out(segment.primitive, segment.frame);
  append_line(space_.dynamics().model, motion.states[0], bridge, space_.primitives().mean_control(), guess);
  // Its first state replaces the last one so far. The jump is then the error of one step, as in the paper's
  // Definition 1, and no step magnifies it.
  std::ranges::copy(motion.states[0], guess.states[guess.states.size() - 1].begin());
  append_steps(motion, 0, count_of(motion.actions), guess);
}

}  // namespace kinostitch
