// What the motion of each interval costs the ride, and the model of that cost.

#include "repair/ride_objective.hpp"
#include "repair/stage_writer.hpp"
#include "simd/elementary.hpp"
#include "task/ride_terms.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::load;
using simd::splat;
using simd::store;
using Expansion = ride_terms::Expansion<Doubles>;

/// Time can pass from one interval to the next at no cost. Without a curvature it would drift, and open gaps
/// of the second order.
constexpr double kTimeCurvature = 3;

/// The vector one column before k. The first column stands before itself.
Doubles load_before(const double* row, int k) {
  if (k > 0) return load(row + k - 1);
  Doubles shifted{};
  for (int lane = 0; lane < kDoubles; ++lane) shifted[lane] = row[lane > 0 ? lane - 1 : 0];
  return shifted;
}

/// Whether a term reads a control.
bool is_held(const RideCost& ride, int term) {
  const tape::Jacobian& jacobian = ride.jacobian;
  const int last = jacobian.first[term + 1] - 1;
  return last >= jacobian.first[term] && jacobian.column[last] >= ride.dynamics.model.state_size();
}

/// A control's value in halves of its range from the middle.
Doubles level_of(const Entry& control, Doubles value) {
  if (!(control.max > control.min)) return Doubles{};
  return (2 * value - (control.min + control.max)) * (1 / (control.max - control.min));
}

/// What a squared change of level costs between two intervals. A spare one has no length, and no cost.
Doubles roughness(const RideCost& ride, Doubles length, Doubles other) {
  return (length > 0) & (other > 0) ? 2 * ride.smoothness / (length + other) : Doubles{};
}

class MotionModel {
 public:
  MotionModel(const Shooting& shooting, const Iterate& iterate, const RideTables& tables, double weight,
              const double* scale, int k, Stages& stages)
      : shooting_(shooting),
        iterate_(iterate),
        tables_(tables),
        ride_(*tables.ride),
        model_(ride_.dynamics.model),
        weight_(weight),
        k_(k),
        stages_(stages),
        writer_(shooting, iterate, scale, k, stages),
        length_(load(shooting.lengths[0] + k)),
        running_(weighted_duration(k)),
        at_node_((simd::counted_from(k) == 0 ? running_ : running_ / 2) + weighted_duration(k + 1) / 2) {}

  void write() {
    const int m = model_.control_size();
    if (stages_.controls > m)
      writer_.add(stages_.v(m), weight_ * length_ * load(tables_.running[0] + k_),
                  kTimeCurvature * weight_ * length_);
    // Gauss-Newton leaves out that heading off by θ loses a share θ²/2 of the progress, and would swing about
    // a straight line for ever.
    if (ride_.has_gears)
      add_by_input(ride_.dynamics.symmetry.headings[0], {.curvature = splat(1.0)}, running_);
    for (int term = 0; term < count_of(ride_.terms.outputs); ++term) add_term(term);
    add_controls();
    for (const int i : ride_.reserved_entries)
      add_by_input(i, ride_terms::state_reserve_use(ride_, i, load(iterate_.x[i] + k_ + 1)), at_node_);
    for (int c = 0; c < count_of(shooting_.constraints); ++c) {
      const Shooting::Constraint& constraint = shooting_.constraints[c];
      if (constraint.kind == Shooting::Constraint::Kind::kBody && !constraint.moving) add_far_side(c);
    }
  }

 private:
  [[nodiscard]] Doubles weighted_duration(int k) const {
    return weight_ * load(shooting_.lengths[0] + k) * load(iterate_.u[model_.control_size()] + k);
  }

  void add(int unknown, const Expansion& term, Doubles factor, Doubles unit) const {
    writer_.add(unknown, factor * term.slope * unit, factor * term.curvature * unit * unit);
  }
  void add_by_input(int input, const Expansion& term, Doubles factor) const {
    add(writer_.unknown_of(input), term, factor, splat(writer_.unit_of(input)));
  }

  void add_term(int term) {
    const tape::Jacobian& jacobian = ride_.jacobian;
    const int first = jacobian.first[term];
    const int last = jacobian.first[term + 1];
    if (first == last) return;
    // The value is not used, so any function will do for the logarithm.
    const Expansion outer =
        ride_terms::expand(ride_, term, load(tables_.values[term] + k_), [](Doubles x) { return x; });
    const Doubles factor = is_held(ride_, term) ? running_ : at_node_;
    const auto derivative = [&](int entry) {
      const Doubles value = load(tables_.derivatives[entry] + k_) * writer_.unit_of(jacobian.column[entry]);
      return simd::abs(value) < kInfinity ? value : Doubles{};
    };
    if (last == first + 1)
      return add(writer_.unknown_of(jacobian.column[first]), outer, factor, derivative(first));
    writer_.add_row(outer.curvature != 0, factor * outer.slope, factor * outer.curvature,
                    [&](LaneRow& row, Doubles root) {
                      for (int entry = first; entry < last; ++entry)
                        row[writer_.unknown_of(jacobian.column[entry])] = root * derivative(entry);
                    });
  }

  void add_controls() const {
    const Doubles earlier = simd::counted_from(k_) > 0 ? load_before(shooting_.lengths[0], k_) : Doubles{};
    const Doubles to_earlier = roughness(ride_, length_, earlier);
    const Doubles to_later = roughness(ride_, length_, load(shooting_.lengths[0] + k_ + 1));
    for (int j = 0; j < model_.control_size(); ++j) {
      const auto level = [&](Doubles value) { return level_of(model_.control[j], value); };
      const Doubles here = level(load(iterate_.u[j] + k_));
      add(stages_.v(j), ride_terms::reserve_use(ride_, j, here), running_, splat(1.0));
      // A stage can't see its neighbours' controls, so they are taken to stand still, and the step is damped.
      const Doubles pull = to_earlier * (here - level(load_before(iterate_.u[j], k_))) +
                           to_later * (here - level(load(iterate_.u[j] + k_ + 1)));
      writer_.add(stages_.v(j), 2 * weight_ * pull, 3 * weight_ * (to_earlier + to_later));
    }
  }

  void add_far_side(int c) {
    const int body = shooting_.constraints[c].index;
    const int first = body * (1 + model_.pose_size);
    const Expansion far =
        ride_terms::closeness(ride_, load(tables_.far_side[first] + k_), load(tables_.targets[body] + k_));
    const simd::Mask felt = (far.curvature != 0) & (load(tables_.clearance_cost.slope[c] + k_) != 0);
    writer_.add_row(felt, weight_ * length_ * far.slope, weight_ * length_ * far.curvature,
                    [&](LaneRow& row, Doubles root) {
                      writer_.add_slack(c, tables_.far_side[first + 1], tables_.far_side.columns(), root,
                                        row);
                    });
  }

  const Shooting& shooting_;
  const Iterate& iterate_;
  const RideTables& tables_;
  const RideCost& ride_;
  const Model& model_;
  const double weight_;
  const int k_;
  Stages& stages_;
  StageWriter writer_;
  const Doubles length_;
  /// The weights of what is held over an interval, and of what is taken at its last node.
  const Doubles running_;
  const Doubles at_node_;
};

}  // namespace

template <>
double cost_of_motion<simd::kIsa>(const Shooting& shooting, const Iterate& iterate, RideTables& tables) {
  const RideCost& ride = *tables.ride;
  const Model& model = ride.dynamics.model;
  Doubles sum{};
  for (int k = 0; k < shooting.intervals; k += kDoubles) {
    const Doubles length = load(shooting.lengths[0] + k);
    const Doubles rough = roughness(ride, length, load(shooting.lengths[0] + k + 1));
    Doubles held = splat(1.0);
    Doubles at_node{};
    for (int term = 0; term < count_of(ride.terms.outputs); ++term) {
      (is_held(ride, term) ? held : at_node) +=
          ride_terms::expand(ride, term, load(tables.values[term] + k), simd::log).value;
    }
    for (int j = 0; j < model.control_size(); ++j) {
      const Doubles level = level_of(model.control[j], load(iterate.u[j] + k));
      const Doubles change = level_of(model.control[j], load(iterate.u[j] + k + 1)) - level;
      held += ride_terms::reserve_use(ride, j, level).value;
      sum += rough * change * change;
    }
    for (const int i : ride.reserved_entries)
      at_node += ride_terms::state_reserve_use(ride, i, load(iterate.x[i] + k + 1)).value;
    store(tables.running[0] + k, held);
    store(tables.at_nodes[0] + k, at_node);
  }
  for (int k = 0; k < shooting.intervals; k += kDoubles) {
    const Doubles length = load(shooting.lengths[0] + k);
    const Doubles at_nodes = (load_before(tables.at_nodes[0], k) + load(tables.at_nodes[0] + k)) / 2;
    // A user's term may be negative, but time must never be worth wasting.
    const Doubles running = simd::max(splat(0.1), load(tables.running[0] + k) + at_nodes);
    store(tables.running[0] + k, running);
    sum += length > 0 ? length * load(iterate.u[model.control_size()] + k) * running : Doubles{};
  }
  return simd::sum_of(sum);
}

template <>
void model_motion<simd::kIsa>(const Shooting& shooting, const Iterate& iterate, const RideTables& tables,
                              double weight, const double* scale, Stages& stages) {
  for (int k = 0; k < stages.count; k += kDoubles)
    MotionModel(shooting, iterate, tables, weight, scale, k, stages).write();
}

}  // namespace kinostitch
