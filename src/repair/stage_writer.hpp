// Adds terms to a block of stages, one to a lane. Only *_lanes.cpp files include this.
#pragma once

#include <array>

#include "repair/shooting.hpp"
#include "simd/lanes.hpp"

namespace kinostitch {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp): see lanes.hpp

/// One row of each of a block of stages.
class LaneRow {
 public:
  explicit LaneRow(int width) : width_(width) {  // NOLINT(*-member-init)
    for (int j = 0; j < width; j += simd::kGroup) {
#pragma GCC unroll 8
      for (int i = 0; i < simd::kGroup; ++i) entries_[j + i] = simd::Doubles{};
    }
  }

  simd::Doubles& operator[](int column) { return entries_[column]; }

  /// Writes each lane's row to `place(lane)`.
  template <class Place>
  void scatter(const Place& place) const {
    std::array<double*, simd::kDoubles> to;  // NOLINT(*-member-init)
    for (int lane = 0; lane < simd::kDoubles; ++lane) to[lane] = place(lane);
    for (int j = 0; j < width_; j += simd::kDoubles) {
      const auto tile = simd::transposed(&entries_[j]);
#pragma GCC unroll 8
      for (int lane = 0; lane < simd::kDoubles; ++lane) simd::store(to[lane] + j, tile[lane]);
    }
  }

 private:
  const int width_;
  /// The states may have a clock, and the controls a time scale.
  std::array<simd::Doubles, round_up(2 * Model::kMaxStateSize + Model::kMaxControlSize + 4, simd::kGroup)>
      entries_;
};

class StageWriter {
 public:
  using Doubles = simd::Doubles;

  /// For the block that begins with stage `k`. `scale` is as for `linearise`.
  StageWriter(const Shooting& shooting, const Iterate& iterate, const double* scale, int k, Stages& stages)
      : shooting_(shooting),
        iterate_(iterate),
        model_(shooting.dynamics.model),
        scale_(scale),
        k_(k),
        stages_(stages) {}

  /// The unknown, and its unit, that stands for an input of the robot's tapes at the interval's last node.
  [[nodiscard]] int unknown_of(int input) const {
    return input < model_.state_size() ? input : stages_.v(input - model_.state_size());
  }
  [[nodiscard]] double unit_of(int input) const {
    return scale_[input < model_.state_size() ? model_.control_size() + 1 + input
                                              : input - model_.state_size()];
  }

  void add(int unknown, Doubles gradient, Doubles curvature) const {
    add_to(stages_.gradient[unknown] + k_, gradient);
    add_to(stages_.curvature[unknown] + k_, curvature);
  }

  /// Adds a row, in the lanes that are `active`, for a cost that has this slope and curvature by some
  /// quantity. `write(row, factor)` adds a factor times the derivatives of that quantity.
  template <class Write>
  void add_row(simd::Mask active, Doubles slope, Doubles curvature, const Write& write) const {
    if (!simd::any(active)) return;
    const Doubles root = simd::sqrt(curvature);
    LaneRow row(stages_.width);
    write(row, root);
    row[stages_.one()] = slope / root;
    int* counts = &stages_.row_count[k_];
    row.scatter([&](int lane) { return stages_.rows[k_ + lane] + counts[lane] * stages_.width; });
    for (int lane = 0; lane < simd::kDoubles; ++lane) counts[lane] += static_cast<int>(active[lane] & 1);
  }

  /// Adds the derivatives of a constraint's slack. `normal` has those by the bounded value, the body's pose
  /// or the arm's joints, in rows that are `stride` apart.
  void add_slack(int c, const double* normal, int stride, Doubles factor, LaneRow& row) const {
    using Kind = Shooting::Constraint::Kind;
    const Shooting::Constraint& constraint = shooting_.constraints[c];
    const Doubles when = at(iterate_.when[c]);
    const auto slope = [&] { return factor * at(normal); };
    if (const int limit = shooting_.control_limit(constraint); limit >= 0)
      return add_control_limit(limit, when, slope(), row);
    if (constraint.kind == Kind::kEntry) return add_sample(constraint.index, when, slope(), slope(), row);
    if (constraint.kind == Kind::kArmPart) {
      for (int j = 0; j < model_.control_size(); ++j, normal += stride)
        add_sample(j, when, slope(), slope(), row);
      return;
    }
    const tape::Jacobian& jacobian = shooting_.dynamics.pose_jacobian;
    const bool is_body = constraint.kind == Kind::kBody;
    const int first = is_body ? constraint.index * model_.pose_size
                              : count_of(model_.bodies) * model_.pose_size + constraint.index;
    for (int j = first; j < first + (is_body ? model_.pose_size : 1); ++j, normal += stride) {
      for (int entry = jacobian.first[j]; entry < jacobian.first[j + 1]; ++entry) {
        const bool at_nodes = is_body || constraint.at_node;
        const double* before = (at_nodes ? shooting_.pose_derivatives : shooting_.limit_derivatives)[entry];
        add_sample(jacobian.column[entry], when, slope() * at(before),
                   slope() * at(at_nodes ? before + 1 : before), row);
      }
    }
  }

 private:
  static void add_to(double* place, Doubles value) { simd::store(place, simd::load(place) + value); }
  [[nodiscard]] Doubles at(const double* row) const { return simd::load(row + k_); }

  /// A sample's entry moves with the nodes on either side of it, each by its share, and with the mid-interval
  /// sensitivity.
  void add_sample(int entry, Doubles when, Doubles slope_before, Doubles slope_after, LaneRow& row) const {
    row[entry] += when * slope_after * unit_of(entry);
    row[stages_.x(entry)] += (1 - when) * slope_before * unit_of(entry);
    const Doubles bent = when * (1 - when) * (slope_before + slope_after) / 2;
    if (!simd::any_but_zero(bent)) return;
    const Sensitivity& sensitivity = shooting_.dynamics.sensitivity;
    for (int j = sensitivity.first[entry]; j < sensitivity.first[entry + 1]; ++j)
      row[shooting_.stage_columns[j]] += bent * at(shooting_.mid_sensitivity[j]);
  }

  void add_control_limit(int limit, Doubles when, Doubles normal, LaneRow& row) const {
    const tape::Jacobian& jacobian = shooting_.dynamics.control_limit_jacobian;
    for (int entry = jacobian.first[limit]; entry < jacobian.first[limit + 1]; ++entry) {
      const int input = jacobian.column[entry];
      const Doubles at_start = normal * at(shooting_.control_limit_derivatives[0][entry]);
      const Doubles at_end = normal * at(shooting_.control_limit_derivatives[1][entry]);
      if (input < model_.state_size()) {
        add_sample(input, when, at_start, at_end, row);
      } else {
        row[unknown_of(input)] += (at_start + when * (at_end - at_start)) * unit_of(input);
      }
    }
  }

  const Shooting& shooting_;
  const Iterate& iterate_;
  const Model& model_;
  const double* scale_;
  const int k_;
  Stages& stages_;
};

}  // namespace
}  // namespace kinostitch
