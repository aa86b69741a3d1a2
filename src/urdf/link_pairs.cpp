#include "urdf/link_pairs.hpp"

#include <algorithm>
#include <bitset>

#include "support/numbers.hpp"
#include "text/messages.hpp"

namespace kinostitch::urdf {
namespace {

/// A joint that mimics another counts as that one.
int joints_between(const Arm& arm, int frame, int other) {
  std::bitset<Arm::kMaxFrames> entries;
  while (frame != other) {
    int& later = frame > other ? frame : other;
    entries.set(arm.frames[later].entry);
    later = arm.frames[later].parent;
  }
  return static_cast<int>(entries.count());
}

/// For each link, the links that it is not checked against.
std::vector<std::vector<bool>> disabled_pairs(const Arm& arm, const std::optional<Element>& srdf,
                                              const LoadOptions& options) {
  std::vector disabled(arm.links.size(), std::vector<bool>(arm.links.size()));
  if (!srdf) return disabled;
  if (!srdf->children("link").empty()) srdf->fail("this is a URDF, where an SRDF was expected");
  srdf->refuse_slips({"disable_collisions", "enable_collisions", "disable_default_collisions"});
  // One SRDF often serves several builds of an arm, so it may name links that this one lacks.
  bool fits = false;
  for (const Element& rule : srdf->children("disable_default_collisions")) {
    const int link = find_link(arm, rule.text("link"));
    fits = fits || link >= 0;
    for (int other = 0; other < count_of(arm.links) && link >= 0; ++other)
      disabled[link][other] = disabled[other][link] = true;
  }
  for (const bool disables : {false, true}) {
    for (const Element& rule : srdf->children(disables ? "disable_collisions" : "enable_collisions")) {
      const int link = find_link(arm, rule.text("link1"));
      const int other = find_link(arm, rule.text("link2"));
      if (link < 0 || other < 0) continue;
      fits = true;
      disabled[link][other] = disabled[other][link] = disables;
    }
  }
  if (!fits)
    text::warn(options, srdf->where() + ": names no pair of the URDF's links, so it changes nothing");
  return disabled;
}

}  // namespace

std::vector<std::array<int, 2>> link_pairs(const Arm& arm, const std::optional<Element>& srdf,
                                           const LoadOptions& options) {
  const std::vector<std::vector<bool>> disabled = disabled_pairs(arm, srdf, options);
  std::vector<std::array<int, 2>> pairs;
  for (int a = 0; a < count_of(arm.links); ++a) {
    for (int b = a + 1; b < count_of(arm.links) && !arm.links[a].shapes.empty(); ++b) {
      if (!arm.links[b].shapes.empty() && !disabled[a][b] &&
          joints_between(arm, arm.links[a].frame, arm.links[b].frame) > 1)
        pairs.push_back({a, b});
    }
  }
  return pairs;
}

}  // namespace kinostitch::urdf
