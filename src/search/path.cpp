#include "search/path.hpp"

#include <algorithm>

namespace kinostitch {

void Path::trace_back(const Trees& trees, const std::array<int, 2>& meeting) {
  const auto climb = [&](const Tree& tree) {
    int node = meeting[tree.side()];
    for (; tree[node].parent >= 0; node = tree[node].parent)
      segments.push_back({tree[node].primitive, tree.placement(node)});
    return tree.state(node).x;
  };
  segments.clear();
  start = climb(trees[0]);
  std::ranges::reverse(segments);
  goal = climb(trees[1]);
}

void Joints::find(const Path& path, SearchSpace& space) {
  const std::size_t count = path.segments.size();
  if (before.size() <= count) {
    before.resize(count + 1);
    after.resize(count + 1);
  }
  before[0] = space.node_state(path.start);
  for (std::size_t i = 0; i < count; ++i) {
    const auto& [primitive, frame] = path.segments[i];
    space.write_start(primitive, frame, after[i]);
    space.write_end(primitive, frame, Direction::kForward, before[i + 1]);
  }
  after[count] = space.node_state(path.goal);
}

}  // namespace kinostitch
