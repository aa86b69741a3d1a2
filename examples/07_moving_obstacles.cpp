// Crosses a hall in which a person and a trolley move. A plan that ignores them would collide.

#include <iostream>
#include <kinostitch/check.hpp>
#include <kinostitch/draw.hpp>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>

namespace ks = kinostitch;

int main() {
  // The person keeps one velocity. The trolley follows rows of a time, x and y, and then stands still.
  const ks::Obstacle person{
      .shape = ks::Obstacle::Shape::kSphere, .center = {3.5, 0}, .size = {0.3}, .velocity = {0, 0.7}};
  const ks::Obstacle trolley{
      .center = {}, .size = {0.9, 1.4}, .path = {{0, 7, 5}, {5, 7, 2}, {8, 7, 2}, {12, 7, -1}}};
  const ks::Problem busy{
      .robot = ks::load_robot("examples/amr.yaml"),
      .environment = {.min = {0, 1}, .max = {10, 3}, .obstacles = {person, trolley}, .margin = 0.1},
      .start = {1, 2, 0, 0, 0},
      .goal = {.state = {9, 2, 0, 0, 0}}};
  ks::Problem empty = busy;
  empty.environment.obstacles.clear();

  const ks::Result careful = ks::plan(busy);
  const ks::Result careless = ks::plan(empty);
  if (!careful.solved() || !careless.solved()) {
    std::cerr << careful.message << careless.message << '\n';
    return 1;
  }

  std::cout << careful.trajectory.duration() << " s through the busy hall, and "
            << careless.trajectory.duration() << " s through the empty one\n";
  ks::save_picture("hall.html", busy, careful.trajectory);
  // Only the plan that ignores what moves should collide.
  return ks::check(busy, careful.trajectory).empty() && !ks::check(busy, careless.trajectory).empty() ? 0 : 1;
}
