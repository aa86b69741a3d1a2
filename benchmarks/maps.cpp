// Plans between random, connected starts and goals on 2D maps, for a robot that can turn on the spot and
// reverse:
//
//   maps_benchmark [--pairs 200] [--tenfold] ROBOT MAP...
//
// Every query indexes the map anew. --tenfold first joins ten copies of each map.

#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "kinostitch/check.hpp"
#include "kinostitch/io.hpp"
#include "kinostitch/planner.hpp"
#include "maps/pairs.hpp"
#include "support/deadline.hpp"
#include "support/file.hpp"

namespace kinostitch {
namespace {

namespace fs = std::filesystem;

/// Writes five copies by two as a ROS map, with a free aisle where they meet.
void write_tenfold(const Grid& map, const fs::path& file) {
  constexpr double kHalfAisle = 1.5;
  const Grid::Layout& layout = map.layout();
  const Grid::Cell counts{5 * layout.counts[0], 2 * layout.counts[1]};
  const auto in_aisle = [&](int cell, int axis) {
    const int size = layout.counts[axis];
    const int seam = (cell + size / 2) / size * size;
    return seam > 0 && seam < counts[axis] && std::abs(cell - seam) * layout.resolution < kHalfAisle;
  };
  std::string image = fmt::format("P5 {} {} 255\n", counts[0], counts[1]);
  for (int y = counts[1]; y-- > 0;) {
    for (int x = 0; x < counts[0]; ++x) {
      const bool blocked = map.blocked({x % layout.counts[0], y % layout.counts[1]});
      image += blocked && !in_aisle(x, 0) && !in_aisle(y, 1) ? '\0' : '\xFE';
    }
  }
  write_whole(file.parent_path() / "map.pgm", image);
  write_whole(file, fmt::format("{{image: map.pgm, resolution: {}, origin: [0, 0, 0], occupied_thresh: 0.65, "
                                "free_thresh: 0.196}}",
                                layout.resolution));
}

/// The most that the process has held in memory since the last call, in MB.
double take_peak_memory() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) continue;
  double kilobytes = 0;
  status >> kilobytes;
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
  return kilobytes * 1024 / 1e6;
}

void print_times(std::string_view what, std::vector<double> seconds) {
  std::ranges::sort(seconds);
  const auto at = [&](std::size_t percent) { return 1e3 * seconds[(seconds.size() - 1) * percent / 100]; };
  fmt::print("  {}: median {:.2f} ms, 95th percentile {:.2f} ms, worst {:.2f} ms\n", what, at(50), at(95),
             at(100));
}

/// Returns whether every pair was solved.
bool measure(const Robot& robot, const fs::path& file, int count) {
  take_peak_memory();
  const Stopwatch loading;
  Environment world{.min = {}, .max = {}, .map = load_map(file)};
  const double load_s = loading.seconds();
  world.min = world.map.min();
  world.max = world.map.max();
  const Grid::Cell& counts = world.map.layout().counts;
  fmt::print("  {} x {} cells, read in {:.1f} ms with {:.0f} MB in all\n", counts[0], counts[1], 1e3 * load_s,
             take_peak_memory());

  const std::vector<std::pair<State, State>> pairs = connected_pairs(robot, world, count);
  Planner planner(robot);
  take_peak_memory();
  std::vector<double> index_s;
  std::vector<double> plan_s;
  int solved = 0;
  std::string slowest;
  for (const auto& [start, goal] : pairs) {
    // A robot that is at its goal leaves nothing to do but the index.
    planner.set_environment(world);
    index_s.push_back(planner.plan(start, {start}).stats.time_s);
    planner.set_environment(world);
    const Result result = planner.plan(start, {goal});
    plan_s.push_back(result.stats.time_s);
    const std::string pair =
        fmt::format("start: [{}], goal: [{}]", fmt::join(start, ", "), fmt::join(goal, ", "));
    if (result.stats.time_s == std::ranges::max(plan_s)) slowest = pair;
    if (result.solved() && check({robot, world, start, {goal}}, result.trajectory).empty()) {
      ++solved;
    } else {
      fmt::print("  failed, {}: {}\n", pair, result.solved() ? "not valid" : result.message);
    }
  }
  fmt::print("  {} of {} solved and verified, with {:.0f} MB in all\n", solved, count, take_peak_memory());
  print_times("index", index_s);
  print_times("index and plan", plan_s);
  fmt::print("  slowest, {}\n", slowest);
  return solved == count;
}

int run(const std::vector<std::string>& arguments) {
  int count = 200;
  bool tenfold = false;
  std::vector<std::string> files;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i] == "--tenfold") {
      tenfold = true;
    } else if (arguments[i] == "--pairs") {
      count = ++i < arguments.size() ? std::atoi(arguments[i].c_str()) : 0;
    } else {
      files.push_back(arguments[i]);
    }
  }
  if (files.size() < 2 || count < 1) throw std::runtime_error("usage: [--pairs N] [--tenfold] ROBOT MAP...");
  const Robot robot = load_robot(files[0]);
  const fs::path folder = fs::temp_directory_path() / fmt::format("kinostitch-maps-{}", ::getpid());
  bool all_solved = true;
  for (const std::string& file : std::span(files).subspan(1)) {
    fmt::print("{}{}\n", file, tenfold ? ", ten times" : "");
    if (tenfold) {
      fs::create_directory(folder);
      write_tenfold(load_map(file), folder / "map.yaml");
    }
    all_solved = measure(robot, tenfold ? folder / "map.yaml" : fs::path(file), count) && all_solved;
    if (tenfold) fs::remove_all(folder);
  }
  return all_solved ? 0 : 1;
}

}  // namespace
}  // namespace kinostitch

int main(int argc, char** argv) {
  try {
    return kinostitch::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "maps_benchmark: {}\n", error.what());
    return 2;
  }
}
