#include "primitives/primitive_index.hpp"

#include <algorithm>

namespace kinostitch {
namespace {

using simd::kFloatGroup;
constexpr int kBatch = tape::Program::kSlotSize;

/// Puts a primitive's numbers into its lane of the rows of a block, and returns the next row.
float* scatter(const float* numbers, int count, float* row) {
  for (int i = 0; i < count; ++i, row += kFloatGroup) *row = numbers[i];
  return row;
}

}  // namespace

double PrimitiveIndex::look_ahead() const { return metric_.tuning().look_ahead * dynamics_.scales.time; }

std::size_t PrimitiveIndex::bytes_each(const PrimitiveSet& motions) const {
  const std::size_t floats = motions_.state_size * (kSamples + 2) + 4 * metric_.size();
  return (floats + motions.controls.size() / motions.size()) * sizeof(float) +
         2 * (sizeof(Frame) + sizeof(Point));
}

void PrimitiveIndex::add(const PrimitiveSet& motions) {
  const int first = size();
  motions_.add(motions);
  const int blocks = round_up(size(), kFloatGroup) / kFloatGroup;
  samples_.reshape(size(), dynamics_.model.state_size() * kSamples);
  for (View& view : views_) {
    view.keys.reshape(blocks, metric_.key_size() * kFloatGroup);
    view.ends.reshape(blocks, (metric_.size() + metric_.positions() + 1) * kFloatGroup);
    view.frames.resize(size());
    view.ahead.resize(size());
  }

  Runner runner(dynamics_);
  simd::Table<double> states;
  for (int batch = first; batch < size(); batch += kBatch) {
    const int lanes = std::min(kBatch, size() - batch);
    roll_out(batch, lanes, runner, states);
    for (int lane = 0; lane < lanes; ++lane) index(batch + lane, states, lane);
  }
}

/// Leaves entry i of step k in row k · state_size + i, with one primitive to a lane.
void PrimitiveIndex::roll_out(int first, int count, Runner& runner, simd::Table<double>& states) const {
  const int n = motions_.state_size;
  const int m = motions_.control_size;
  int longest = 0;
  for (int lane = 0; lane < count; ++lane) longest = std::max(longest, motions_.steps(first + lane));
  const int controls = (longest + 1) * n;
  states.reshape(controls + m + 1, kBatch);
  for (int lane = 0; lane < count; ++lane) {
    StateArray x{};
    std::copy_n(motions_.start(first + lane), n, x.begin());
    dynamics_.model.normalise(x);
    dynamics_.symmetry.localise(dynamics_.symmetry.frame_of(x), 0, x);
    for (int i = 0; i < n; ++i) states[i][lane] = x[i];
  }
  std::fill_n(states[controls + m], kBatch, dynamics_.model.dt);
  for (int j = 0; j <= m; ++j) runner.inputs[n + j] = {states[controls + j]};
  for (int step = 0; step < longest; ++step) {
    for (int lane = 0; lane < count; ++lane) {
      const float* control = motions_.control(first + lane, std::min(step, motions_.steps(first + lane) - 1));
      for (int j = 0; j < m; ++j) states[controls + j][lane] = control[j];
    }
    for (int i = 0; i < n; ++i) {
      runner.inputs[i] = {states[step * n + i]};
      runner.outputs[i] = {states[(step + 1) * n + i]};
    }
    runner.run(dynamics_.step, kBatch / simd::kGroup);
  }
}

void PrimitiveIndex::index(int primitive, const simd::Table<double>& states, int lane) {
  const int n = motions_.state_size;
  const int steps = motions_.steps(primitive);
  const auto at = [&](int step, int entry) { return states[step * n + entry][lane]; };
  for (int sample = 0; sample < kSamples; ++sample) {
    const double place = static_cast<double>(sample * steps) / (kSamples - 1);
    const int step = std::min(static_cast<int>(place), steps - 1);
    for (int i = 0; i < n; ++i) {
      samples_[primitive][i * kSamples + sample] =
          static_cast<float>(at(step, i) + (place - step) * (at(step + 1, i) - at(step, i)));
    }
  }

  std::array<Features, 2> ends{};  // where it leads forwards and backwards
  std::array<Frame, 2> frames;
  for (int side = 0; side < 2; ++side) {
    StateArray x{};
    for (int i = 0; i < n; ++i) x[i] = at(side == 0 ? steps : 0, i);
    frames[side] = metric_.split(x, &ends[side][metric_.first_key()]);
  }
  frames[1] = Metric::invert(frames[0], duration(primitive));

  for (int side = 0; side < 2; ++side) {
    // The position drifts on with the velocity and the acceleration that it ends with.
    const double dt = dynamics_.model.dt;
    const double time = side == 0 ? look_ahead() : -look_ahead();
    const int last = side == 0 ? steps - 1 : 0;
    Point drift{};
    for (int axis = 0; axis < metric_.positions(); ++axis) {
      drift[axis] = time * (at(last + 1, axis) - at(last, axis)) / dt;
      if (const int v = dynamics_.symmetry.velocity[axis]; v >= 0) {
        drift[axis] += time * time / 2 * (at(last + 1, v) - at(last, v)) / dt;
      }
    }
    View& view = views_[side];
    view.frames[primitive] = frames[side];
    Features& end = ends[side];
    metric_.embed(frames[side], {}, end.data());
    if (side == 1) drift = frames[1].turned(drift);
    for (int axis = 0; axis < metric_.positions(); ++axis) {
      view.ahead[primitive][axis] =
          frames[side].position[axis] + drift[axis] + (side == 1 ? time * frames[1].velocity[axis] : 0);
      end[metric_.size() + axis] =
          static_cast<float>(metric_.position_weight() * view.ahead[primitive][axis]);
    }
    end[metric_.size() + metric_.positions()] =
        static_cast<float>(side == 0 ? duration(primitive) : -duration(primitive));
    const int block = primitive / kFloatGroup;
    scatter(end.data(), metric_.size() + metric_.positions() + 1, view.ends[block] + primitive % kFloatGroup);
    scatter(&ends[1 - side][metric_.first_key()], metric_.key_size(),
            view.keys[block] + primitive % kFloatGroup);
  }
}

void PrimitiveIndex::end_key(Direction direction, int primitive, float* key) const {
  const float* column = view(direction).ends[primitive / kFloatGroup] + primitive % kFloatGroup;
  for (int i = metric_.first_key(); i < metric_.size(); ++i) *key++ = column[i * kFloatGroup];
}

}  // namespace kinostitch
