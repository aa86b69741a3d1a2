#include "primitives/primitive_store.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "kinostitch/error.hpp"
#include "primitives/cache.hpp"
#include "support/parallel.hpp"

namespace kinostitch {
namespace {

int broods_in(int count) { return round_up(count, Generator::kBrood) / Generator::kBrood; }

}  // namespace

PrimitiveStore::PrimitiveStore(const Dynamics& dynamics, std::filesystem::path cache_directory,
                               PrimitiveSet given)
    : dynamics_(dynamics.placeless()), motions_(std::move(given)) {
  if (motions_.size() > 0) return;
  cache_directory_ = std::move(cache_directory);
  if (auto cached = read_cache(cache_directory_, dynamics_.model)) motions_ = *std::move(cached);
  cached_ = motions_.size();
}

PrimitiveStore::~PrimitiveStore() {
  try {
    // A folder that was removed meanwhile stays so.
    if (cached_ < size() && std::filesystem::is_directory(cache_directory_)) save();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the next planner makes them again
  }
}

int PrimitiveStore::size() const {
  const std::scoped_lock lock(mutex_);
  return motions_.size();
}

PrimitiveSet PrimitiveStore::part(int first, int end) const {
  const std::scoped_lock lock(mutex_);
  PrimitiveSet part(dynamics_.model);
  for (int i = first; i < std::min(end, motions_.size()); ++i) part.add(motions_, i);
  return part;
}

void PrimitiveStore::fill(int count, const std::function<void(double)>& on_progress) {
  constexpr int kBroodsBetweenReports = 4;
  const int first = broods_in(size());
  const int lacking = broods_in(count) - first;
  if (lacking > 0) {
    std::vector<PrimitiveSet> broods(lacking, PrimitiveSet(dynamics_.model));
    std::atomic<int> next = 0;
    run_on_threads(std::min(core_count(), lacking), [&](int thread) {
      Generator generator(dynamics_);
      try {
        for (int i = next++, made = 0; i < lacking; i = next++, ++made) {
          if (thread == 0 && made % kBroodsBetweenReports == 0 && on_progress)
            on_progress(static_cast<double>(i) / lacking);
          broods[i] = generator.make(first + i, {});
          if (first + i > 0 || broods[i].size() > 0) continue;
          throw InputError("robot '" + dynamics_.model.name +
                           "': no motion keeps to its bounds and limits for even a step; check its rates "
                           "and its dt");
        }
      } catch (...) {
        next = lacking;
        throw;
      }
    });
    if (on_progress) on_progress(1);
    const std::scoped_lock lock(mutex_);
    for (int i = 0; i < lacking; ++i) append(first + i, broods[i]);
  }
  save();
}

void PrimitiveStore::extend(Generator& generator, const Deadline& deadline) {
  const int number = broods_in(size());
  const PrimitiveSet brood = generator.make(number, deadline);
  if (deadline.passed()) return;
  const std::scoped_lock lock(mutex_);
  append(number, brood);
}

void PrimitiveStore::append(int number, const PrimitiveSet& brood) {
  if (number != broods_in(motions_.size())) return;
  motions_.add(brood);
  // Earlier ones make up a short brood, so that the size always tells which is next.
  for (int i = brood.size(); i < Generator::kBrood; ++i) {
    PrimitiveSet earlier(dynamics_.model);
    earlier.add(motions_, motions_.size() / 2);
    motions_.add(earlier);
  }
}

void PrimitiveStore::save() {
  if (cache_directory_.empty()) return;
  {
    const std::scoped_lock lock(mutex_);
    const int count = std::min(motions_.size(), kMostCached);
    if (count <= cached_) return;
    cached_ = count;
  }
  const PrimitiveSet motions = part(0, kMostCached);
  // Another planner may have got further.
  const std::optional<PrimitiveSet> cached = read_cache(cache_directory_, dynamics_.model);
  if (!cached || cached->size() < motions.size()) write_cache(cache_directory_, dynamics_.model, motions);
}

}  // namespace kinostitch
