#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "search/arms/arm_timing.hpp"
#include "search/arms/joint_guide.hpp"
#include "search/round.hpp"

namespace kinostitch {

/// The search for an arm. It draws a guide in joint space, follows that with ramps that stop at each corner,
/// and then replaces random stretches by quicker ramps.
class ArmSearch {
 public:
  explicit ArmSearch(const Dynamics& dynamics)
      : dynamics_(dynamics), space_(dynamics), guide_(space_), timing_(space_) {}
  ArmSearch(const ArmSearch&) = delete;
  ArmSearch& operator=(const ArmSearch&) = delete;
  ~ArmSearch() = default;

  /// The task begins at `time`. False if the round's expansions run out, or the time does.
  bool search(const Task& task, const Round& round, double time, Random& random, const Deadline& deadline,
              Trajectory& guess);

  /// Over all searches.
  [[nodiscard]] std::int64_t expansions() const { return space_.tests() + goals_tried_; }
  /// Of the last guide's trees.
  [[nodiscard]] int nodes() const { return guide_.nodes()[0] + guide_.nodes()[1]; }
  /// A clause on where the last search failed.
  [[nodiscard]] std::string_view why_failed() const { return why_failed_; }

 private:
  /// The start or a goal, the position near it at which the arm can stand, and the ramps between the two.
  struct End {
    JointState state;
    JointValues rest;
    Ramps ramps;
  };

  /// None if it found no way to a standstill.
  std::optional<End> end_at(const JointState& state, bool is_start, Random& random);
  /// Fills `goals_`, with the quickest first.
  void draw_goals(const JointState& start, const Round& round, Random& random, const Deadline& deadline);
  [[nodiscard]] std::optional<JointState> draw_goal(bool nearest, Random& random);
  /// Each leaves a free `path_`.
  bool go_directly(const JointState& start);
  bool follow_guide(const End& start, const Round& round, Random& random, const Deadline& deadline);
  void shorten(Random& random);
  /// Whether the traffic leaves a path clear from one of its times on.
  bool clear_from(const RampPath& path, double from);

  const Dynamics& dynamics_;
  JointSpace space_;
  JointGuide guide_;
  ArmTiming timing_;
  double start_time_ = 0;
  std::vector<End> goals_;
  std::vector<JointValues> roots_;
  RampPath path_;
  RampPath spliced_;
  std::int64_t goals_tried_ = 0;
  std::string_view why_failed_;
};

}  // namespace kinostitch
