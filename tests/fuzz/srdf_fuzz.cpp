// An SRDF, from its text to the pairs of links that are checked.

#include <algorithm>
#include <cstdlib>

#include "fuzz_target.hpp"
#include "text/decode.hpp"
#include "urdf/link_pairs.hpp"

namespace {

/// Links a to e, one after another, each with a shape and on a joint of its own.
kinostitch::Arm chain() {
  kinostitch::Arm arm;
  for (int i = 0; i < 5; ++i) {
    auto& frame = arm.frames.emplace_back();
    frame.parent = frame.entry = i - 1;
    auto& link = arm.links.emplace_back();
    link.name = std::string(1, "abcde"[i]);
    link.frame = i;
    link.shapes.emplace_back();
  }
  return arm;
}

}  // namespace

void parse(const std::string& bytes) {
  using namespace kinostitch;
  static const Arm arm = chain();
  static const auto all = urdf::link_pairs(arm, std::nullopt, {});
  const auto srdf = urdf::Element::parse(text::decode_text(bytes, "input", {}), "input");
  if (!std::ranges::includes(all, urdf::link_pairs(arm, srdf, {}))) std::abort();
}
