#include "bench/suite.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "draw/text.hpp"
#include "io/problem_file.hpp"
#include "io/sources.hpp"
#include "kinostitch/error.hpp"
#include "robots/model.hpp"
#include "support/hash.hpp"

namespace kinostitch::bench {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> problems_under(const fs::path& folder, const fs::path& skipped) {
  std::vector<fs::path> files;
  try {
    for (auto entry = fs::recursive_directory_iterator(folder); entry != end(entry); ++entry) {
      std::error_code absent;
      if (entry->path().filename().string().starts_with('.') || fs::equivalent(*entry, skipped, absent)) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file() && io::is_problem_file(*entry)) {
        files.push_back(*entry);
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError(folder.string() + ": cannot list all of this folder: " + error.code().message());
  }
  if (files.empty()) throw InputError(folder.string() + ": there are no problem files in this folder");
  std::ranges::sort(files);
  return files;
}

void add_map(const Grid& map, Hash& hash) {
  const auto& [counts, resolution, origin, yaw, enclosed] = map.layout();
  for (const double number : {resolution, origin[0], origin[1], origin[2], yaw}) hash.add(number);
  for (const int count : counts) hash.add_bits(count);
  hash.add_bits(enclosed ? 1 : 0);
  for (int z = 0; z < std::max(counts[2], 1); ++z) {
    for (int y = 0; y < counts[1]; ++y) {
      for (int x = 0; x < counts[0]; ++x) hash.add_bits(map.blocked({x, y, z}) ? 1 : 0);
    }
  }
}

std::uint64_t fingerprint_of(const Problem& problem) {
  Hash hash;
  const auto add = [&](const std::vector<double>& numbers) {
    hash.add_bits(numbers.size());
    for (const double number : numbers) hash.add(number);
  };
  const auto add_points = [&](const Polygon& points) {
    for (const auto& [x, y] : points) add({x, y});
  };
  const Model& model = problem.robot.model();
  hash.add_bits(model.fingerprint);
  for (const DistanceTerm& term : model.distance_terms) hash.add(term.weight);
  // Unpacked, so that a new member stops the build until it is added here.
  const auto& [min, max, obstacles, margin, map, height_band, boundary, extra_maps] = problem.environment;
  for (const auto* numbers :
       {&problem.start, &problem.goal.state, &problem.goal.tolerance, &min, &max, &height_band}) {
    add(*numbers);
  }
  hash.add(margin);
  add_map(map, hash);
  for (const Grid& extra : extra_maps) add_map(extra, hash);
  add_points(boundary);
  for (const auto& [shape, center, size, angle, points, heights, orientation, velocity, path] : obstacles) {
    hash.add_bits(static_cast<std::uint64_t>(shape));
    add(center);
    add(size);
    hash.add(angle);
    add_points(points);
    if (!heights.empty()) add(heights);
    if (!orientation.empty()) add(orientation);
    if (!velocity.empty()) add(velocity);
    for (const std::vector<double>& row : path) add(row);
  }
  // Only if it is given, so that runs stored before there was such a key still count.
  if (problem.recover_within > 0) hash.add(problem.recover_within);
  for (const Goal& place : problem.goal.via) {
    add(place.state);
    add(place.tolerance);
  }
  if (problem.goal.pose) {
    const auto& [link, position, orientation, position_tolerance, orientation_tolerance] = *problem.goal.pose;
    for (const unsigned char letter : link) hash.add_bits(letter);
    add(position);
    add(orientation);
    add({position_tolerance, orientation_tolerance});
  }
  if (problem.preferences) {
    const auto& [clearance, reverse, gear_change, smoothness, reserve, cost] = *problem.preferences;
    for (const auto& number : {clearance, reverse, gear_change, smoothness, reserve})
      hash.add(number.value_or(-1));
    for (const unsigned char letter : cost) hash.add_bits(letter);
  }
  return hash.value();
}

std::uint64_t fingerprint_of(const FleetProblem& fleet) {
  Hash hash;
  hash.add(fleet.separation);
  // The first robot's problem stands for the world.
  hash.add_bits(fingerprint_of(fleet.alone(0)));
  for (const auto& [robot, start, goal, recover_within] : fleet.robots)
    hash.add_bits(fingerprint_of(Problem{robot, {}, start, goal, {}, recover_within}));
  return hash.value();
}

/// Ever longer names for a file. The last holds its place in the suite, and so is its own.
std::vector<std::string> names_for(const fs::path& file, std::size_t place) {
  const fs::path whole = fs::absolute(file).lexically_normal();
  std::vector<std::string> names;
  fs::path name = whole.stem();
  for (fs::path folder = whole.parent_path(); folder.has_filename(); folder = folder.parent_path()) {
    name = folder.filename() / name;
    names.push_back(draw::printable(name.string()));
  }
  names.push_back(draw::printable(whole.string()) + " #" + std::to_string(place + 1));
  return names;
}

void name_cases(std::vector<Case>& cases) {
  std::vector<std::vector<std::string>> choices;
  std::map<std::string, int> claims;
  for (const Case& item : cases) {
    choices.push_back(names_for(item.file, choices.size()));
    for (const std::string& name : choices.back()) ++claims[name];
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[i].name = *std::find_if(choices[i].begin(), choices[i].end() - 1,
                                  [&](const std::string& name) { return claims[name] == 1; });
  }
}

}  // namespace

std::vector<Case> load_suite(const std::vector<fs::path>& paths, const fs::path& skipped,
                             const LoadOptions& options) {
  std::vector<Case> cases;
  std::set<fs::path> seen;
  for (const fs::path& path : paths) {
    std::error_code error;
    for (const fs::path& file :
         fs::is_directory(path, error) ? problems_under(path, skipped) : std::vector{path}) {
      const fs::path real = fs::canonical(file, error);
      if (!seen.insert(error ? file : real).second) continue;
      const auto add = [&](auto problem) {
        const std::uint64_t fingerprint = fingerprint_of(problem);
        cases.push_back({{}, file, std::move(problem), fingerprint});
      };
      const io::ProblemFile read(file, options);
      read.is_fleet() ? add(read.fleet()) : add(read.problem());
    }
  }
  name_cases(cases);
  return cases;
}

}  // namespace kinostitch::bench
