#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "support/deadline.hpp"
#include "verify/verifier.hpp"
#include "world/map_boxes.hpp"
#include "world/world.hpp"

namespace kinostitch {

/// An environment, and its two indices: in float for the planner, and exact for the verifier. A change only
/// marks them out of date, so that a query does the work, and counts it in its time.
class IndexedWorld {
 public:
  explicit IndexedWorld(const Model& model);

  /// It must be valid, and may be null.
  void set_environment(std::shared_ptr<const Environment> environment);
  void patch_map(const Grid::Cell& first, const Grid::Cell& counts, std::span<const std::uint8_t> blocked);

  /// Counts the changes.
  [[nodiscard]] unsigned version() const { return version_; }
  [[nodiscard]] bool up_to_date() const { return up_to_date_; }
  /// False if the time ran out; the next call goes on from there. Throws InputError without an environment.
  bool update(const Deadline& deadline);

  [[nodiscard]] const std::shared_ptr<const Environment>& environment() const { return environment_; }
  /// Only while they are up to date.
  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const Traffic& traffic() { return verifier_.clearance().traffic(); }
  [[nodiscard]] Verifier& verifier() { return verifier_; }

 private:
  void forget_indices();

  const Model& model_;
  std::shared_ptr<const Environment> environment_;
  /// Empty until a query has merged the map's cells.
  std::optional<MapBoxes> map_;
  /// The first cell and the counts of each patch that `map_` has yet to follow.
  std::vector<std::pair<Grid::Cell, Grid::Cell>> patches_;
  World world_;
  bool world_is_built_ = false;
  bool up_to_date_ = false;
  unsigned version_ = 0;
  Verifier verifier_;
};

}  // namespace kinostitch
