#include "dynamics/paces.hpp"

#include <algorithm>
#include <cmath>

#include "dynamics/placeless.hpp"
#include "dynamics/sampling.hpp"
#include "dynamics/scales.hpp"
#include "kinostitch/error.hpp"
#include "robots/integrator.hpp"
#include "support/hash.hpp"
#include "tape/slice.hpp"

namespace kinostitch {
namespace {

/// A pace's manoeuvre covers at most this share of the way that the next faster one does.
constexpr double kShorter = 0.4;
/// No gap is narrower than the robot, so a pace whose manoeuvre covers only so many of its sizes is slow
/// enough. A robot does without slower paces up to twice that.
constexpr double kShortTravel = 3;
/// Where a limit ties the speed to the place, the slowest pace has at most this share of the top speed.
constexpr double kZoneSpeed = 0.25;
/// In steps: a speed that is reached sooner is too low to plan with, and one that takes longer is never used.
constexpr double kQuickestStart = 4;
constexpr double kSlowestStart = 2000;
/// A bound is loose, or stands for none, at so many times what the robot can use.
constexpr double kLoose = 3;
constexpr double kBoundless = 30;

/// The state's entries and then the controls are the inputs of the rates.
template <class AnyModel>
auto& input(AnyModel& model, int index) {
  return index < model.state_size() ? model.state[index] : model.control[index - model.state_size()];
}

double calm_value(const Entry& entry) { return std::clamp(0.0, entry.min, entry.max); }

/// How far an input may be from its calm value.
double reach_of(const Model& model, int index) {
  const Entry& entry = input(model, index);
  return std::max(entry.max - calm_value(entry), calm_value(entry) - entry.min);
}

void narrow(Model& model, int index, double reach) {
  Entry& entry = input(model, index);
  const double calm = calm_value(entry);
  entry.min = std::max(entry.min, calm - reach);
  entry.max = std::min(entry.max, calm + reach);
  if (index < model.state_size()) model.typical[index] = {entry.min, entry.max};
}

/// The robot with its typical ranges for the bounds that it lacks.
Model bounded(Model model) {
  for (int i = model.positions; i < model.state_size(); ++i) {
    if (model.state[i].kind != Entry::Kind::kBounded) continue;
    model.state[i].min = model.typical[i].min;
    model.state[i].max = model.typical[i].max;
  }
  return model;
}

/// An input to which the rate of the position, or of another entry, is proportional.
struct Drive {
  int input;
  /// That rate for each unit of it, over the other entry's large difference if it is not the position.
  double gain;
};

/// Finds a robot's drives, and narrows their bounds.
class Governor {
 public:
  explicit Governor(const Model& model) : model_(bounded(model)) {
    const std::optional<Placeless> placeless = make_placeless(model);
    derivative_ = derivative_tape(placeless ? placeless->model : model);
    calm_.resize(derivative_.inputs);
    for (int i = 0; i < model.state_size() + model.control_size(); ++i)
      calm_[i] = calm_value(input(model_, i));
    if (model.attitude >= 0) calm_[model.attitude + 3] = 1;
    for (int i = model.positions; i < model.state_size() + model.control_size(); ++i) classify(i);
  }

  [[nodiscard]] double top_speed() const {
    double top = 0;
    for (const Drive& speed : speeds_) top = std::max(top, speed.gain * reach_of(model_, speed.input));
    return top;
  }

  /// The robot, going no faster than this and turning no faster than it can stop within a large difference.
  [[nodiscard]] Model at_speed(double top) const {
    Model paced = model_;
    for (const Drive& speed : speeds_) narrow(paced, speed.input, top / speed.gain);
    const std::vector<double> rates = rates_without_turning(paced);
    for (const Drive& turn : turns_) {
      if (rates[turn.input] > 0) narrow(paced, turn.input, std::sqrt(2 * rates[turn.input] / turn.gain));
    }
    Hash hash;
    hash.add_bits(model_.fingerprint);
    for (int i = model_.positions; i < model_.state_size() + model_.control_size(); ++i)
      hash.add(reach_of(paced, i));
    paced.fingerprint = hash.value();
    return paced;
  }

  /// The greatest factor by which a pace narrows a turning rate.
  [[nodiscard]] double looseness(const Model& paced) const {
    double most = 1;
    for (const Drive& turn : turns_)
      most = std::max(most, reach_of(model_, turn.input) / reach_of(paced, turn.input));
    return most;
  }

  /// The steps that a pace takes to get up to speed, by the forces at `forces_of`; empty if the speeds are
  /// controls.
  [[nodiscard]] std::optional<double> steps_to_start(const Model& paced, const Model& forces_of) const {
    const std::vector<double> rates = rates_without_turning(forces_of);
    std::optional<double> steps;
    for (const Drive& speed : speeds_) {
      if (speed.input < model_.state_size() && rates[speed.input] > 0)
        steps = std::max(steps.value_or(0), reach_of(paced, speed.input) / rates[speed.input] / model_.dt);
    }
    return steps;
  }

  /// The way that a pace covers in a manoeuvre, or in the time that it takes to get up to speed.
  [[nodiscard]] double travel(const Model& paced, const Scales& scales) const {
    return scales.speed * std::max(scales.time, steps_to_start(paced, at_speed(0)).value_or(0) * model_.dt);
  }

  /// Whether a limit depends on both the position and a speed.
  [[nodiscard]] bool has_speed_zones() const {
    for (int i = 0; i < count_of(model_.constraints.outputs); ++i) {
      const tape::Tape limit = tape::slice(model_.constraints, i, 1);
      if (limit.reads(0, model_.positions) &&
          std::ranges::any_of(speeds_, [&](const Drive& speed) { return limit.reads(speed.input, 1); }))
        return true;
    }
    return false;
  }

 private:
  void classify(int index) {
    const Entry& entry = input(model_, index);
    const double reach = reach_of(model_, index);
    if (entry.kind != Entry::Kind::kBounded || !(reach > 0)) return;
    // Three points, since a rate may be undefined at rest.
    const auto rates_at = [&](double share) {
      std::vector<double> in = calm_;
      in[index] += share * (entry.max - calm_[index] >= reach ? reach : -reach);
      return tape::evaluate(derivative_, in);
    };
    const std::array rates{rates_at(0.2), rates_at(0.6), rates_at(1)};
    double speed_gain = 0;
    double turn_gain = 0;
    for (int i = 0; i < model_.state_size(); ++i) {
      const double change = rates[2][i] - rates[0][i];
      if (i == index || !(std::abs(2 * (rates[1][i] - rates[0][i]) - change) < 1e-6 * std::abs(change)))
        continue;
      const double gain = std::abs(change) / (0.8 * reach);
      if (i < model_.positions) {
        speed_gain = std::hypot(speed_gain, gain);
      } else if (index < model_.state_size() &&
                 !tape::slice(derivative_, i, 1).reads(model_.state_size(), model_.control_size())) {
        turn_gain = std::max(turn_gain, gain / half_range(model_, i));
      }
    }
    if (speed_gain > 0) {
      speeds_.push_back({index, speed_gain});
    } else if (turn_gain > 0) {
      turns_.push_back({index, turn_gain});
    }
  }

  /// Near each entry's top rate of change, while nothing turns.
  [[nodiscard]] std::vector<double> rates_without_turning(const Model& paced) const {
    constexpr int kSamples = 32;
    Random random(0);
    std::vector<double> rates(model_.state.size());
    std::vector<double> in = calm_;
    for (int sample = 0; sample < kSamples; ++sample) {
      sample_state(paced, 1, random, in);
      for (int j = 0; j < paced.control_size(); ++j)
        in[paced.state_size() + j] = random.uniform(paced.control[j].min, paced.control[j].max);
      for (const Drive& turn : turns_) in[turn.input] = calm_[turn.input];
      const std::vector<double> derivative = tape::evaluate(derivative_, in);
      for (std::size_t i = 0; i < rates.size(); ++i)
        rates[i] += std::isfinite(derivative[i]) ? square(derivative[i]) : 0;
    }
    for (double& rate : rates) rate = std::sqrt(3 * rate / kSamples);
    return rates;
  }

  Model model_;
  tape::Tape derivative_;
  std::vector<double> calm_;
  std::vector<Drive> speeds_;
  std::vector<Drive> turns_;
};

/// Empty if the robot's limits leave it no states at this pace.
std::optional<Scales> scales_of(const Model& paced) {
  const std::optional<Placeless> placeless = make_placeless(paced);
  const Model& model = placeless ? placeless->model : paced;
  try {
    return Scales(model, sample_steps(model, 32));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<std::optional<Model>> find_paces(const Model& model) {
  if (model.arm) return std::vector<std::optional<Model>>(1);
  const Governor governor(model);
  const double top = governor.top_speed();
  const Model tamed = governor.at_speed(top);
  const double looseness = governor.looseness(tamed);
  const bool out_of_reach = governor.steps_to_start(tamed, tamed) > kBoundless * kSlowestStart;

  std::vector<std::optional<Model>> paces;
  if (looseness < kBoundless && !out_of_reach) paces.emplace_back();
  if (looseness > kLoose && !out_of_reach) paces.emplace_back(tamed);
  const std::optional<Scales> fastest = scales_of(looseness > kLoose ? tamed : model);
  double kept_travel = fastest && !paces.empty() ? governor.travel(tamed, *fastest) : kInfinity;
  double kept_speed = top;
  double last_travel = kept_travel;
  for (double speed = top / 2; speed > 0 && fastest; speed /= 2) {
    Model paced = governor.at_speed(speed);
    if (governor.steps_to_start(paced, paced) > kSlowestStart) continue;
    const std::optional<double> steps = governor.steps_to_start(paced, governor.at_speed(0));
    if (!paces.empty() && (steps ? *steps < kQuickestStart : speed < top / 64)) break;
    const std::optional<Scales> scales = scales_of(paced);
    if (!scales) break;
    const double travel = governor.travel(paced, *scales);
    // A car's manoeuvre is as long as its turning radius, however slowly it goes.
    if (kept_travel < (kept_speed == top ? 2 : 1) * kShortTravel * scales->size || travel > 0.8 * last_travel)
      break;
    // Nor does an aircraft get much slower than its least speed.
    if (!paces.empty() && scales->speed > 0.8 * fastest->speed) break;
    last_travel = travel;
    if (travel > kShorter * kept_travel) continue;
    kept_travel = travel;
    kept_speed = speed;
    paces.emplace_back(std::move(paced));
  }
  if (paces.empty()) paces.emplace_back();
  if (kept_speed > kZoneSpeed * top && governor.has_speed_zones()) {
    Model paced = governor.at_speed(kZoneSpeed * top);
    if (scales_of(paced)) paces.emplace_back(std::move(paced));
  }
  if (count_of(paces) > kMostPaces) paces.erase(paces.begin() + 1, paces.end() - (kMostPaces - 1));
  return paces;
}

}  // namespace kinostitch
