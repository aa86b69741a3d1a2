#include "search/expander.hpp"

#include <algorithm>
#include <limits>

#include "support/knob.hpp"

namespace kinostitch {

constexpr float kTaken = std::numeric_limits<float>::infinity();

void Expander::set_task(const Task& task) {
  checker_.set_task(task);
  std::copy_n(task.start.begin(), metric_.positions(), origin_.begin());
}

void Expander::set_round(const Library& library, const Round& round) {
  library_ = &library;
  round_ = round;
  ranking_.reserve(library.size());
}

Waypoint Expander::waypoint_of(const StateArray& x) const {
  Waypoint waypoint{};
  waypoint.frame = metric_.split(x, &waypoint.features[metric_.first_key()]);
  metric_.embed(waypoint.frame, origin_, waypoint.features.data());
  return waypoint;
}

Waypoint Expander::start_of(int primitive, const Frame& frame) const {
  Waypoint start{frame, {}};
  metric_.embed(frame, origin_, start.features.data());
  library_->end_key(Direction::kBackward, primitive, &start.features[metric_.first_key()]);
  return start;
}

Waypoint Expander::end_of(int primitive, const Frame& frame, Direction direction) const {
  const double duration = library_->duration(primitive);
  Waypoint end{Metric::compose(frame, library_->view(direction).frames[primitive],
                               direction == Direction::kForward ? duration : -duration),
               {}};
  metric_.embed(end.frame, origin_, end.features.data());
  library_->end_key(direction, primitive, &end.features[metric_.first_key()]);
  return end;
}

bool Expander::may_reach(const Waypoint& from, const Waypoint& to, double delta) const {
  double squared = 0;
  for (int axis = 0; axis < metric_.positions(); ++axis)
    squared += square(from.features[axis] - to.features[axis]);
  return squared <=
         square(metric_.position_weight() * dynamics_.scales.speed * dynamics_.scales.time + delta);
}

int Expander::count_applicable(const Waypoint& from, Direction direction, double radius) {
  preference_.term_count = 0;
  rank(from, direction, radius);
  return static_cast<int>(std::count_if(ranking_.scores.begin(), ranking_.scores.begin() + ranking_.count,
                                        [](float score) { return score < kTaken; }));
}

void Expander::order_towards(const Waypoint& from, Direction direction, Features target) {
  metric_.localise(from.features, from.frame, target);
  const Point velocity = from.frame.turned_back(from.frame.velocity);
  for (int i = 0; i < metric_.size(); ++i) {
    const double drift = i < metric_.positions() ? metric_.position_weight() * velocity[i] : 0;
    preference_.terms[i] = {i, 1, static_cast<float>(drift), target[i]};
  }
  preference_.term_count = metric_.size();
  preference_.jump_weight = KNOB(jump_towards, 1);
  preference_.shuffle = 0;
  rank(from, direction, round_.delta);
}

void Expander::order_along(const Waypoint& from, Direction direction, const Course& end, const Course& ahead,
                           const Features& calm) {
  from_ = from.frame;
  preference_.term_count = 0;
  add_course(0, end, 0, KNOB(w_end, 1));
  add_course(metric_.size(), ahead,
             direction == Direction::kForward ? library_->look_ahead() : -library_->look_ahead(),
             KNOB(w_ahead, 1));
  for (int i = metric_.first_key(); i < metric_.size(); ++i) {
    preference_.terms[preference_.term_count++] = {i, static_cast<float>(KNOB(w_calm, 0.25)), 0, calm[i]};
  }
  preference_.jump_weight = KNOB(jump_along, 0.5);
  preference_.shuffle = 0;
  rank(from, direction, round_.delta);
}

/// The rows hold positions at `later` seconds after a primitive's end, without the frame's velocity.
void Expander::add_course(int first_row, const Course& course, double later, double weight) {
  Point target{};
  Point drift{};
  for (int axis = 0; axis < metric_.positions(); ++axis) {
    drift[axis] = from_.velocity[axis] - course.velocity[axis];
    target[axis] = course.position[axis] - course.time * course.velocity[axis] - from_.position[axis] -
                   later * drift[axis];
  }
  target = from_.turned_back(target);
  drift = from_.turned_back(drift);
  const double scale = metric_.position_weight();
  for (int axis = 0; axis < metric_.positions(); ++axis) {
    preference_.terms[preference_.term_count++] = {first_row + axis, static_cast<float>(weight),
                                                   static_cast<float>(scale * drift[axis]),
                                                   static_cast<float>(scale * target[axis])};
  }
}

void Expander::order_randomly(const Waypoint& from, Direction direction, Random& random) {
  preference_.term_count = 0;
  preference_.jump_weight = 0;
  preference_.shuffle = static_cast<std::uint32_t>(random.bits()) | 1U << 31;
  rank(from, direction, round_.delta);
}

void Expander::rank(const Waypoint& from, Direction direction, double radius) {
  from_ = from.frame;
  direction_ = direction;
  KINOSTITCH_LANES(kinostitch::rank)
  (library_->view(direction), round_.primitives, &from.features[metric_.first_key()],
   static_cast<float>(radius), preference_, ranking_);
}

int Expander::take(Waypoint& end) {
  const int place = KINOSTITCH_LANES(least)(ranking_.scores.data(), ranking_.count);
  if (place < 0) return -1;
  ranking_.scores[place] = kTaken;
  const int primitive = ranking_.primitive(place);
  end = end_of(primitive, from_, direction_);
  return primitive;
}

bool Expander::free(int primitive, const Waypoint& end) {
  checker_.place(*library_, primitive, direction_ == Direction::kForward ? from_ : end.frame);
  return checker_.free();
}

Point Expander::ahead(int primitive) const {
  const double time = library_->duration(primitive) + library_->look_ahead();
  return Metric::compose(from_, {.position = library_->view(direction_).ahead[primitive]},
                         direction_ == Direction::kForward ? time : -time)
      .position;
}

}  // namespace kinostitch
