#include "planner/indexed_world.hpp"

#include "kinostitch/error.hpp"
#include "verify/reach.hpp"

namespace kinostitch {
namespace {

/// So many obstacles and boxes of a map take milliseconds to index.
constexpr std::size_t kLargeWorld = 15'000;

}  // namespace

IndexedWorld::IndexedWorld(const Model& model)
    : model_(model),
      verifier_(model,
                {.min = std::vector<double>(model.dimensions),
                 .max = std::vector<double>(model.dimensions),
                 .obstacles = {}},
                {}) {}

void IndexedWorld::set_environment(std::shared_ptr<const Environment> environment) {
  environment_ = std::move(environment);
  map_.reset();
  patches_.clear();
  forget_indices();
}

void IndexedWorld::patch_map(const Grid::Cell& first, const Grid::Cell& counts,
                             std::span<const std::uint8_t> blocked) {
  // Copies of a planner keep the environment that they had.
  Environment patched = environment_ ? *environment_ : Environment();
  patched.map.patch(first, counts, blocked);
  environment_ = std::make_shared<const Environment>(std::move(patched));
  if (map_) patches_.emplace_back(first, counts);
  forget_indices();
}

void IndexedWorld::forget_indices() {
  ++version_;
  world_is_built_ = false;
  up_to_date_ = false;
}

bool IndexedWorld::update(const Deadline& deadline) {
  if (!environment_) throw InputError("the planner has no environment: call set_environment first");
  if (up_to_date()) return true;
  // A small world is indexed whatever the time, so that a bad start or goal is always named.
  const auto must_pause = [&] {
    return environment_->obstacles.size() + map_->size() > kLargeWorld && deadline.passed();
  };
  if (!map_) {
    map_ = reachable_map(model_, *environment_);
    if (must_pause()) return false;
  }
  for (const auto& [first, counts] : patches_) map_->update(environment_->map, first, counts);
  patches_.clear();
  std::vector<exact::Solid> cells = map_->solids();
  if (!world_is_built_) {
    world_.build(*environment_, model_.dimensions, cells);
    world_is_built_ = true;
    if (must_pause()) return false;
  }
  verifier_.set_environment(*environment_, std::move(cells));
  up_to_date_ = true;
  return true;
}

}  // namespace kinostitch
