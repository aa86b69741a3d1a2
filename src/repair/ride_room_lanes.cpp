// The clearance that the ride asks of each interval, and what falling short of it costs.

#include "repair/ride_objective.hpp"
#include "simd/lanes.hpp"
#include "task/ride_terms.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::splat;
using simd::store;

/// The share of the clearance that is asked for beyond the middle of a gap. It is what straightens a long
/// body.
constexpr double kBeyondMiddle = 0.1;

class RoomFinder {
 public:
  RoomFinder(Shooting& shooting, const Iterate& iterate, RideTables& tables)
      : shooting_(shooting),
        iterate_(iterate),
        tables_(tables),
        ride_(*tables.ride),
        dynamics_(shooting.dynamics),
        model_(dynamics_.model) {}

  /// Near a start or a goal that has less than the clearance, the target opens out from what it has.
  void open_from_ends(int body, double at_start, double at_goal) {
    for (int k = 0; k < shooting_.groups * kGroup; k += kDoubles) {
      const auto near = [&](double at_end, int node, int end) {
        return at_end < ride_.clearance ? ride_terms::clearance_near(ride_, at_end, apart(node, end))
                                        : splat(ride_.clearance);
      };
      store(tables_.targets[body] + k,
            simd::min(near(at_start, k, 0), near(at_goal, k + 1, shooting_.intervals)));
    }
  }

  void find_for_body(int c) {
    const int body = shooting_.constraints[c].index;
    if (tables_.at_start[body] < 0) tables_.at_start[body] = clearance_at(body, 0);
    open_from_ends(body, tables_.at_start[body], clearance_at(body, shooting_.intervals));
    for (int first = 0; first < shooting_.intervals; first += kGroup) look_across(c, body, first);
  }

 private:
  /// How far the outline has moved between a vector of nodes and another one.
  [[nodiscard]] Doubles apart(int nodes, int other) const {
    const int entries = dynamics_.arm ? model_.control_size() : model_.state_size();
    Doubles squared{};
    for (int i = 0; i < entries; ++i) {
      const double lever = dynamics_.arm          ? dynamics_.arm->levers[i] / 2
                           : i < model_.positions ? 1
                           : model_.is_angle(i)   ? dynamics_.scales.size / 2
                                                  : 0;
      const Doubles way = lever * (load(iterate_.x[i] + nodes) - iterate_.x[i][other]);
      squared += way * way;
    }
    return simd::sqrt(squared);
  }

  void pose() { shooting_.runner.run(dynamics_.poses, model_.poses, tables_.states, tables_.poses, 1); }

  void measure(int body) {
    signed_distance<simd::kIsa>(*shooting_.world, dynamics_.body_batch(body, tables_.poses, 0, kGroup),
                                ride_.clearance, tables_.contacts[0], tables_.contacts[1], kGroup);
  }

  double clearance_at(int body, int node) {
    for (int i = 0; i < model_.state_size(); ++i) {
      for (int lane = 0; lane < kGroup; lane += kDoubles)
        store(tables_.states[i] + lane, splat(iterate_.x[i][node]));
    }
    pose();
    measure(body);
    return tables_.contacts[0][0] > 0 ? tables_.contacts[0][0] : 0;
  }

  /// How far intervals have to move from their nearest obstacle, but by no more than the body is thick.
  [[nodiscard]] Doubles move_of(int c, int body, int k) const {
    const Doubles lacking = load(tables_.targets[body] + k) - load(iterate_.slack[c] + k);
    return (lacking > 0) & (load(shooting_.lengths[0] + k) > 0)
               ? simd::min(lacking, splat(dynamics_.scales.thickness))
               : Doubles{};
  }

  /// Each pose at which an interval of a group is closest is moved away from its obstacle, to see what it
  /// meets.
  void look_across(int c, int body, int first) {
    const int far_row = body * (1 + model_.pose_size);
    bool moves = false;
    for (int k = first; k < first + kGroup; k += kDoubles) {
      store(tables_.far_side[far_row] + k, splat(kInfinity));
      moves |= simd::any_but_zero(move_of(c, body, k));
    }
    if (!moves) return;
    for (int k = first; k < first + kGroup; ++k) {
      const double when = iterate_.when[c][k];
      const int column =
          shooting_.inner_column(k, (static_cast<int>(2 * when * shooting_.steps_per_interval) + 1) / 2);
      for (int i = 0; i < model_.state_size(); ++i)
        tables_.states[i][k - first] = iterate_.inner[i][column] - when * iterate_.gap[i][k];
    }
    pose();
    const auto normal = [&](int axis, int k) {
      return load(iterate_.normal[shooting_.first_normal(c) + axis] + k);
    };
    for (int k = first; k < first + kGroup; k += kDoubles) {
      for (int axis = 0; axis < 3; ++axis) {
        double* position = tables_.poses[body * model_.pose_size + axis] + k - first;
        store(position, load(position) + move_of(c, body, k) * normal(axis, k));
      }
    }
    measure(body);
    for (int k = first; k < first + kGroup; k += kDoubles) {
      const auto contact = [&](int row) { return load(tables_.contacts[row] + k - first); };
      const Doubles move = move_of(c, body, k);
      const Doubles facing =
          contact(1) * normal(0, k) + contact(2) * normal(1, k) + contact(3) * normal(2, k);
      const simd::Mask opposed = (move > 0) & (facing < 0) & (contact(0) < ride_.clearance);
      store(tables_.far_side[far_row] + k, opposed ? contact(0) - facing * move : splat(kInfinity));
      for (int j = 1; j <= model_.pose_size; ++j) store(tables_.far_side[far_row + j] + k, contact(j));
      const Doubles middle = simd::max((load(iterate_.slack[c] + k) + move + contact(0)) / 2, Doubles{});
      const Doubles target = load(tables_.targets[body] + k);
      store(tables_.targets[body] + k,
            move > 0 ? simd::min(middle + kBeyondMiddle * ride_.clearance, target) : target);
    }
  }

  Shooting& shooting_;
  const Iterate& iterate_;
  RideTables& tables_;
  const RideCost& ride_;
  const Dynamics& dynamics_;
  const Model& model_;
};

}  // namespace

template <>
void find_targets<simd::kIsa>(Shooting& shooting, const Iterate& iterate, RideTables& tables) {
  RoomFinder finder(shooting, iterate, tables);
  for (int part = 0; shooting.arm && part < shooting.dynamics.arm->world_parts; ++part)
    finder.open_from_ends(part, shooting.arm->excused(0, part), shooting.arm->excused(1, part));
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    const Shooting::Constraint& constraint = shooting.constraints[c];
    if (constraint.kind == Shooting::Constraint::Kind::kBody && !constraint.moving) finder.find_for_body(c);
  }
}

template <>
double cost_of_closeness<simd::kIsa>(const Shooting& shooting, const Iterate& iterate, double weight,
                                     RideTables& tables) {
  using Kind = Shooting::Constraint::Kind;
  Doubles sum{};
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    const Shooting::Constraint& constraint = shooting.constraints[c];
    if (constraint.kind != Kind::kBody && constraint.kind != Kind::kArmPart) continue;
    // An arm is always close to itself, and that costs nothing.
    const bool free =
        constraint.kind == Kind::kArmPart && constraint.index >= shooting.dynamics.arm->world_parts;
    for (int k = 0; k < shooting.intervals; k += kDoubles) {
      // At its nominal length, or the robot would hurry through tight places.
      const Doubles length = load(shooting.lengths[0] + k);
      const auto near = free ? ride_terms::Expansion<Doubles>()
                             : ride_terms::closeness(*tables.ride, load(iterate.slack[c] + k),
                                                     load(tables.targets[constraint.index] + k))
                                   .where(length > 0);
      sum += length * near.value;
      store(tables.clearance_cost.slope[c] + k, weight * length * near.slope);
      store(tables.clearance_cost.curvature[c] + k, weight * length * near.curvature);
    }
  }
  return simd::sum_of(sum);
}

}  // namespace kinostitch
