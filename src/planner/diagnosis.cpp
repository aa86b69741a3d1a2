#include "planner/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kinostitch/error.hpp"
#include "planner/step_diagnosis.hpp"
#include "robots/integrator.hpp"
#include "support/random.hpp"
#include "tape/interval.hpp"
#include "tape/slice.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

constexpr int kControlsTried = 200;
/// Stands for a missing bound, since intervals must be finite.
constexpr double kNoBound = 1e30;

/// Such as "v = 0, gamma = 0.1", for the entries of the state that a tape reads.
std::string entries_read(const Model& model, const tape::Tape& tape, std::span<const double> state) {
  std::string text;
  for (int i = 0; i < model.state_size(); ++i) {
    if (tape.reads(i, 1))
      text += fmt::format("{}{} = {:g}", text.empty() ? "" : ", ", model.state[i].name, state[i]);
  }
  return text;
}

/// An entry whose rate, over all states and controls within the bounds, never has the sign that the goal
/// needs.
std::optional<std::string> wrong_way(const Model& model, const Task& task) {
  std::vector<tape::Interval> box;
  box.reserve(model.rate.inputs);
  for (int i = 0; i < model.state_size(); ++i) {
    box.push_back({std::clamp(task.low[i], -kNoBound, std::max(task.start[i], -kNoBound)),
                   std::clamp(task.high[i], std::min(task.start[i], kNoBound), kNoBound)});
  }
  for (const Entry& control : model.control) box.push_back({control.min, control.max});
  tape::IntervalTape rates(derivative_tape(model));
  rates.run(box);
  for (int i = 0; i < model.state_size(); ++i) {
    if (model.is_angle(i) || model.state[i].kind == Entry::Kind::kAttitude) continue;
    const double way = task.goal[i] - task.start[i];
    const bool unable = way > 0 ? rates.output(i).high <= 0 : rates.output(i).low >= 0;
    if (!unable || std::abs(way) <= task.tolerance[i] + tolerance::kGoal) continue;
    return fmt::format(
        "'{}' must go from {:g} to {:g}, but its rate is never {} zero; check that rate and the controls' "
        "bounds, "
        "or leave the entry free in the goal with null",
        model.state[i].name, task.start[i], task.goal[i], way > 0 ? "above" : "below");
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> undefined_start(const Model& model, std::span<const double> start,
                                           std::vector<double>& scratch) {
  std::array<double, Model::kMaxStateSize + Model::kMaxControlSize> in{};
  StateArray rates{};
  std::ranges::copy(start, in.begin());
  Random random(0);
  int rate = 0;
  for (int attempt = 0; attempt < kControlsTried; ++attempt) {
    for (int j = 0; j < model.control_size(); ++j) {
      // Some are at their bounds, where alone a rate may be defined.
      const Entry& control = model.control[j];
      in[model.state_size() + j] =
          std::lerp(control.min, control.max, std::clamp(random.uniform(-0.2, 1.2), 0.0, 1.0));
    }
    tape::evaluate<double>(model.rate, in, rates, scratch);
    rate = static_cast<int>(std::ranges::find_if(rates, [](double value) { return !std::isfinite(value); }) -
                            rates.begin());
    if (rate == count_of(rates)) return std::nullopt;
  }
  // An attitude has three rates for its four entries.
  const int entry = model.attitude >= 0 && rate >= model.attitude + 3 ? rate + 1 : rate;
  const std::string values = entries_read(model, tape::slice(model.rate, rate, 1), start);
  return fmt::format(
      "the rate of '{}' is {} at the start{}; look for a division by zero, or a root or a logarithm of a "
      "negative "
      "number, and guard it with max() or if(), or start elsewhere",
      model.state[entry].name, std::isnan(rates[rate]) ? "NaN" : "infinite",
      values.empty() ? "" : ", where " + values);
}

std::optional<std::string> fault_of_equations(const Model& model, const Task& task) {
  if (auto fault = wrong_way(model, task)) return fault;
  return step_too_long(model, std::array{task.goal, task.start});
}

std::string why_repairs_fail(const Model& model, const Task& task) {
  if (const auto fault = fault_of_equations(model, task)) return *fault;
  if (task.traffic != nullptr)
    return "the way may be too tight, or the robot unable to get clear of what moves in time";
  if (!task.world->prisms().empty())
    return "the way may be too tight, or the robot unable to stop or turn in time";
  return fmt::format(
      "there are no obstacles, so the robot's own limits may keep it from stopping or turning in time, or "
      "from "
      "the goal's state; {}loosen its bounds, or widen goal_tolerance",
      model.positions > 0 ? "widen the environment's min and max, " : "");
}

std::shared_ptr<const RobotData> diagnosed_robot_data(const Robot& robot, const PrimitiveSource& source,
                                                      const Tuning& tuning) {
  try {
    return std::make_shared<const RobotData>(robot, source, tuning);
  } catch (const InputError&) {
    const auto fault = source.motions.empty() ? step_too_long(robot.model()) : std::nullopt;
    if (!fault) throw;
    throw InputError("robot '" + robot.name() + "': " + *fault);
  }
}

}  // namespace kinostitch
