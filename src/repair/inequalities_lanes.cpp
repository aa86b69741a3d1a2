#include "repair/inequalities.hpp"
#include "repair/stage_writer.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::load;
using simd::splat;
using simd::store;

Doubles shortfall(Doubles room) { return room < 0 ? -room : Doubles{}; }

/// Calls `action(inequality, k, slack)` for each vector of intervals. Spare lanes have infinite slack.
template <class Action>
void for_each_slack(const Shooting& shooting, const Iterate& iterate, const Inequalities& inequalities,
                    const Action& action) {
  const int controls = shooting.dynamics.model.control_size() + 1;
  for (int k = 0; k < shooting.intervals; k += kDoubles) {
    const simd::Mask in_use = load(shooting.lengths[0] + k) > 0;
    for (int c = 0; c < count_of(inequalities.each); ++c) {
      const Inequalities::One& one = inequalities.each[c];
      Doubles slack = load((c < controls ? iterate.u[c] : iterate.slack[c - controls]) + k);
      if (c < controls) slack = simd::min(slack - one.low, one.high - slack);
      action(c, k, in_use ? slack : splat(kInfinity));
    }
  }
}

class InequalityModel {
 public:
  InequalityModel(const Shooting& shooting, const Iterate& iterate, const Inequalities& inequalities,
                  const StepModel& model, int k, Stages& stages)
      : shooting_(shooting),
        iterate_(iterate),
        inequalities_(inequalities),
        model_(model),
        k_(k),
        stages_(stages),
        writer_(shooting, iterate, model.scale, k, stages) {}

  void write() {
    for (int j = 0; j < stages_.controls; ++j) write_control(j);
    for (int i = 0; i < stages_.states; ++i) {
      const bool is_clock = i == shooting_.dynamics.model.state_size();
      store(stages_.curvature[i] + k_, splat(is_clock ? 0 : model_.damping));
      store(stages_.gradient[i] + k_, Doubles{});
    }
    for (int lane = 0; lane < kDoubles; ++lane) stages_.row_count[k_ + lane] = 0;
    for (int c = 0; c < count_of(shooting_.constraints); ++c) add_constraint(c);
  }

 private:
  [[nodiscard]] Doubles at(const double* row) const { return load(row + k_); }

  void write_control(int j) {
    const Inequalities::One& one = inequalities_.each[j];
    const double slope = one.weight * model_.scale[j];
    const Doubles above = at(iterate_.u[j]) - one.low;
    const Doubles under = one.high - at(iterate_.u[j]);
    const Doubles room = one.weight * (simd::min(above, under) - at(inequalities_.margins[j]));
    store(stages_.curvature[stages_.v(j)] + k_, model_.damping + model_.stiffness(room) * (slope * slope));
    store(stages_.gradient[stages_.v(j)] + k_, simd::flip(slope * shortfall(room), above - under));
  }

  void add_constraint(int c) {
    using Kind = Shooting::Constraint::Kind;
    const Shooting::Constraint& constraint = shooting_.constraints[c];
    const bool is_clearance = constraint.kind == Kind::kBody || constraint.kind == Kind::kArmPart;
    const Doubles slack = at(iterate_.slack[c]);
    const double horizon = is_clearance ? shooting_.horizon : shooting_.spare_from(constraint);
    const simd::Mask near = (at(shooting_.lengths[0]) > 0) & (slack < horizon);
    if (!simd::any(near)) return;

    const int index = shooting_.dynamics.model.control_size() + 1 + c;
    const double weight = inequalities_.each[index].weight;
    const Doubles room = weight * (slack - at(inequalities_.margins[index]));
    const Doubles share = model_.stiffness(room);
    // Both by the slack.
    Doubles slope = -weight * shortfall(room);
    Doubles curvature = share * (weight * weight);
    simd::Mask as_row = near & (share > (constraint.kind == Kind::kEntry ? 0.1 : model_.damping / 2));
    if (is_clearance && model_.clearance_cost != nullptr) {
      slope += at(model_.clearance_cost->slope[c]);
      curvature += at(model_.clearance_cost->curvature[c]);
      as_row |= near & (at(model_.clearance_cost->slope[c]) != 0);
    }

    const double* normal = iterate_.normal[shooting_.first_normal(c)];
    const Doubles when = at(iterate_.when[c]);
    if (constraint.kind == Kind::kEntry) {
      // At the node, or too faint for it to matter where, a bound needs no row.
      as_row &= when != 1;
      const Doubles unit = near & ~as_row ? writer_.unit_of(constraint.index) * at(normal) : Doubles{};
      writer_.add(constraint.index, slope * unit, curvature * unit * unit);
    }
    writer_.add_row(as_row, slope, curvature, [&](LaneRow& row, Doubles factor) {
      writer_.add_slack(c, normal, iterate_.normal.columns(), factor, row);
      const int n = shooting_.dynamics.model.state_size();
      if (!constraint.moving || stages_.states == n) return;
      const Doubles by_time =
          factor * shooting_.clock_unit() * at(iterate_.normal[shooting_.first_normal(c + 1) - 1]);
      row[n] = when * by_time;
      row[stages_.x(n)] = by_time - row[n];
    });
  }

  const Shooting& shooting_;
  const Iterate& iterate_;
  const Inequalities& inequalities_;
  const StepModel& model_;
  const int k_;
  Stages& stages_;
  StageWriter writer_;
};

}  // namespace

template <>
double sum_of_squares<simd::kIsa>(const Shooting& shooting, const Iterate& iterate,
                                  const Inequalities& inequalities, const double* state_scale) {
  Doubles sum{};
  for (int i = 0; i < shooting.dynamics.model.state_size(); ++i) {
    const double weight = 1 / state_scale[i];
    for (int k = 0; k < shooting.intervals; k += kDoubles) {
      const Doubles gap = load(shooting.lengths[0] + k) > 0 ? weight * load(iterate.gap[i] + k) : Doubles{};
      sum += gap * gap;
    }
  }
  for_each_slack(shooting, iterate, inequalities, [&](int c, int k, Doubles slack) {
    const Doubles residual =
        inequalities.each[c].weight * shortfall(slack - load(inequalities.margins[c] + k));
    sum += residual * residual;
  });
  return simd::sum_of(sum);
}

template <>
void trust_margins<simd::kIsa>(const Shooting& shooting, const Iterate& iterate, double least_share,
                               Inequalities& inequalities) {
  for_each_slack(shooting, iterate, inequalities, [&](int c, int k, Doubles slack) {
    const Doubles full = splat(inequalities.each[c].margin);
    store(inequalities.margins[c] + k, simd::min(simd::max(simd::abs(slack), least_share * full), full));
  });
}

template <>
void yield_margins<simd::kIsa>(const Shooting& shooting, const Iterate& iterate, Inequalities& inequalities) {
  for_each_slack(shooting, iterate, inequalities, [&](int c, int k, Doubles slack) {
    double* margins = inequalities.margins[c] + k;
    store(margins, yielded(load(margins), slack, inequalities.each[c].allowance));
  });
}

template <>
bool all_hold<simd::kIsa>(const Shooting& shooting, const Iterate& iterate,
                          const Inequalities& inequalities) {
  simd::Mask broken{};
  for_each_slack(shooting, iterate, inequalities,
                 [&](int c, int, Doubles slack) { broken |= ~(slack >= -inequalities.each[c].allowance); });
  return !simd::any(broken);
}

template <>
void model_inequalities<simd::kIsa>(const Shooting& shooting, const Iterate& iterate,
                                    const Inequalities& inequalities, const StepModel& model,
                                    Stages& stages) {
  for (int k = 0; k < stages.count; k += kDoubles)
    InequalityModel(shooting, iterate, inequalities, model, k, stages).write();
}

}  // namespace kinostitch
