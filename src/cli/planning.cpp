#include "cli/planning.hpp"

#include <fmt/core.h>

#include <limits>

#include "cli/terminal.hpp"

namespace kinostitch::cli {
namespace {

using Range = Parameters::Range;

constexpr int kMaxThreads = 256;

int as_count(const Parameters& value, int most) { return static_cast<int>(as_whole_number(value, 1, most)); }

double at_most_one(const Parameters& value, Range range) {
  const double number = value.as_number(range);
  if (number > 1) value.fail(fmt::format("must be at most 1, but is {}", value.as_text()));
  return number;
}

std::vector<Option> advanced_options(Settings& settings) {
  std::vector<Option> options{
      {"--delta", "X", "The first bound on jumps; 1 is about a radian of heading",
       [&](const Parameters& value) { settings.delta = value.as_number(Range::kPositive); }},
      {"--delta-rate", "X", "What a failed round multiplies that bound by",
       [&](const Parameters& value) { settings.delta_rate = at_most_one(value, Range::kPositive); }},
      {"--primitive-count", "N", "How many primitives the first round uses",
       [&](const Parameters& value) { settings.primitive_count = as_count(value, 1'000'000); }},
      {"--goal-bias", "X", "The share of expansions that aim at the goal",
       [&](const Parameters& value) { settings.goal_bias = at_most_one(value, Range::kNonNegative); }},
  };
  for (Option& option : options) option.group = "Advanced (derived from the robot unless given)";
  return options;
}

}  // namespace

bench::Method as_method(const Parameters& value) {
  return static_cast<bench::Method>(as_choice(value, bench::method_names()));
}

std::vector<Option> cost_options(Settings& settings) {
  return {
      {"--timeout", "SECONDS",
       fmt::format("Time allowed for a first solution (default: {:g})", settings.timeout),
       [&](const Parameters& value) { settings.timeout = value.as_number(Range::kPositive); }},
      {"--improve", "SECONDS", "Then spend this long on lowering the cost",
       [&](const Parameters& value) { settings.improve = value.as_number(Range::kNonNegative); }},
      {"--cost", "NAME", "What --improve lowers: time (default) or effort",
       [&](const Parameters& value) {
         settings.cost = as_choice(value, {"time", "effort"}) == 0 ? Cost::kTime : Cost::kEffort;
       }},
      {"--duration", "SECONDS", "How long the motion must take",
       [&](const Parameters& value) { settings.duration = value.as_number(Range::kPositive); }},
  };
}

std::vector<Option> search_options(Settings& settings) {
  const std::vector<Option> options{
      {"--seed", "N", fmt::format("The random seed (default: {})", settings.seed),
       [&](const Parameters& value) {
         settings.seed = as_whole_number(value, 0, std::numeric_limits<std::uint64_t>::max());
       }},
      {"--threads", "N", fmt::format("Race this many seeds (default: {})", settings.threads),
       [&](const Parameters& value) { settings.threads = as_count(value, kMaxThreads); }},
  };
  return joined({options, advanced_options(settings)});
}

PrimitiveSource watched_source(const Robot& robot, const Interruption& interruption) {
  const auto bar = std::make_shared<ProgressBar>("Making motion primitives for " + robot.name());
  return {.on_progress = [bar, &interruption](double share) {
    if (interruption.flag()) throw Interrupted();
    bar->show(share);
  }};
}

Planner make_planner(const Robot& robot, const Interruption& interruption,
                     const std::filesystem::path& primitives_file) {
  PrimitiveSource source = watched_source(robot, interruption);
  if (!primitives_file.empty()) source.motions = load_primitives(primitives_file, robot);
  return Planner(robot, source);
}

}  // namespace kinostitch::cli
