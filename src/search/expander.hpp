#pragma once

#include <array>
#include <optional>
#include <vector>

#include "search/candidates.hpp"

namespace kinostitch {

/// The paper's Expand-Db. Its Algorithm 3 takes the free primitive that ends nearest to a target, and its
/// Algorithm 4 the first free one in a random order. Both are the first free one in the order of their `Aim`.
class Expander {
 public:
  explicit Expander(SearchSpace& space) : space_(space), candidates_(space) {}

  /// Before each search.
  void start();
  /// Null if none of the primitives that it tries is free. The next call overwrites the edge.
  const Edge* expand(const Tree& tree, const Selection& selection);

 private:
  /// Expansions that would only repeat themselves. The selector keeps asking for them.
  struct Memory {
    /// The nodes at which no primitive is free.
    std::vector<bool> dead_ends;
    /// The last focused expansion.
    int node = -1;
    StateArray target{};
  };

  /// Whether this expansion is known to give nothing new. It is noted for the next time.
  bool repeats(const Tree& tree, const Selection& selection);
  /// With `SearchTuning::every_step`, makes the edge's end the exact one.
  [[nodiscard]] bool free(const Tree& tree, Edge& edge);
  [[nodiscard]] bool jump_free(const Tree& tree, const Edge& edge);

  SearchSpace& space_;
  Candidates candidates_;
  Edge edge_{};
  /// For each tree; kept only if expansions try every primitive.
  std::array<Memory, 2> memories_;
};

}  // namespace kinostitch
