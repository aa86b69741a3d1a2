#pragma once

#include <vector>

#include "draw/outline.hpp"
#include "kinostitch/problem.hpp"
#include "kinostitch/result.hpp"

namespace kinostitch::draw {

/// What a picture shows of a search.
struct Search {
  std::vector<Polyline> forward_tree;
  std::vector<Polyline> backward_tree;
  Polyline guess;
  /// If the trees never met, the two states at which they came nearest, and the line between those.
  std::vector<Stance> stuck;
  Polyline gap;
};

/// `goal` stands in for a backward tree that is empty. `link` is as for `tracked_point`.
Search search_of(const Model& model, const Trace& trace, const State& start, const State& goal, bool solved,
                 int link);

}  // namespace kinostitch::draw
