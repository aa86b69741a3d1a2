#pragma once

#include <vector>

#include "kinostitch/trajectory.hpp"
#include "verify/arms/watch.hpp"
#include "verify/findings.hpp"

namespace kinostitch {

/// Checks an arm for penetration at every state, and at every point of the parabolas between them.
class ArmMotionCheck {
 public:
  /// The model must outlive it.
  explicit ArmMotionCheck(const Model& model);

  /// As `check_motion`. It allocates only when there is more that moves than ever before.
  void run(ExactClearance& clearance, const Rows& states, std::size_t recovering, Findings& findings);

 private:
  /// A step is first cut at multiples of this share, where the watches share the placements.
  static constexpr int kSharedParts = 16;

  struct Watched : Watch {
    int common_frame = 0;
    double margin = 0;
    /// While the start recovers.
    double early_margin = 0;
    /// At most the distance at the state that the run has reached.
    double distance = 0;
    /// The last state at which it was measured.
    std::optional<std::size_t> measured = {};
  };
  /// A watch at one share of the step.
  struct Sample {
    double share = 0;
    double distance = 0;
    Placement frame;
  };
  /// Over part of a step, no point moves farther than `chord`, or strays from a straight line by more than
  /// `sag`.
  struct Travel {
    double chord = 0;
    double sag = 0;
  };

  void list_watches(ExactClearance& clearance);
  /// Returns false if a number of the step is not finite, or is too large to work with.
  bool begin_step(const Rows& states, std::size_t step);
  void bound_travels();
  [[nodiscard]] std::array<double, Model::kMaxControlSize> positions_at(double share) const;
  [[nodiscard]] double time_at(double share) const {
    return (static_cast<double>(step_) + share) * model_->dt;
  }
  [[nodiscard]] const FramePlacements& frames_at(double share);
  [[nodiscard]] Travel travel(const Watched& watch, double begin, const Placement& from, double end,
                              const Placement& to) const;
  /// The farthest that a point of a mover gets, between any two moments of a part of the step.
  [[nodiscard]] double range_of(int mover, double begin, double end) const;
  [[nodiscard]] Sample sample(const Watched& watch, double share, double margin, const Travel& travel);
  /// Whether the watch surely keeps within `allowance_` of `margin` between the two.
  bool is_clear(const Watched& watch, const Sample& from, const Sample& to, double margin);
  /// Measures a watch whose bound has run out, and notes what it finds.
  void renew(Watched& watch, const Travel& way, double margin, double end_margin, const Findings& findings);
  void run_step(bool early, bool early_end, Findings& findings);
  void judge_state(std::span<const double> state, std::size_t step, bool early, Findings& findings);
  void judge_suspect(bool early, Findings& findings);

  const Model* model_;
  const Arm* arm_;
  Levers levers_;
  std::vector<Watched> watches_;
  ExactClearance* clearance_ = nullptr;
  double allowance_ = 0;

  // Of the step at hand. Each planned joint is at start + share · (slope + share · bend).
  std::size_t step_ = 0;
  std::array<double, Model::kMaxControlSize> start_{};
  std::array<double, Model::kMaxControlSize> slope_{};
  std::array<double, Model::kMaxControlSize> bend_{};
  /// For each link.
  std::vector<FrameValues> travels_;
  std::vector<double> sags_;
  /// At each shared part's ends, and then at any other share. A bit of `placed_` tells which are up to date.
  std::vector<FramePlacements> frames_;
  unsigned placed_ = 0;
  int parts_ = 0;
  bool end_is_clear_ = true;
  bool way_is_clear_ = true;
  /// Where on the way a watch failed.
  double suspect_ = 0;
};

}  // namespace kinostitch
