#include "bench/ompl_log.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "support/hash.hpp"

namespace kinostitch::bench {
namespace {

/// The script splits lines at any space, and reads them in its locale's encoding. So a name becomes one word
/// of ASCII, as in a URL.
std::string one_word(std::string_view text) {
  std::string word;
  for (const unsigned char byte : text) {
    const bool plain = (byte >= '-' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
                       (byte >= 'A' && byte <= 'Z') || byte == '_';
    word += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return word;
}

std::string host_name() {
  std::array<char, 256> name{};
  return ::gethostname(name.data(), name.size() - 1) == 0 && name[0] != 0 ? one_word(name.data()) : "unknown";
}

std::string now() {
  const std::time_t time = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M:%S", ::gmtime_r(&time, &parts));
  return text.data();
}

std::string planner_section(Method method, const std::vector<Run>& runs) {
  std::string text = fmt::format(
      "{}\n1 common properties\ngoal = {}\n7 properties for each run\nseed INTEGER\nsolved BOOLEAN\nstatus "
      "ENUM\n"
      "time REAL\nsolution length REAL\ngoal radius REAL\nsolution difference REAL\n{} runs\n",
      name_of(method), aims_for_region(method) ? "region" : "exact", runs.size());
  int seed = 0;
  for (const Run& run : runs) {
    text +=
        fmt::format("{}; {:d}; {}; {}; ", ++seed, run.solved(), static_cast<int>(run.verdict), run.time_s);
    text += run.solved() ? fmt::format("{:.9g}; ", run.cost) : "; ";
    text += run.region ? fmt::format("{}; {}; \n", run.region->radius, run.region->miss) : "; ; \n";
  }
  return text + ".\n";
}

}  // namespace

std::string ompl_log(const Results& results, const Results::Row& row) {
  double total = 0;
  std::string sections;
  for (std::size_t i = 0; i < results.methods.size(); ++i) {
    for (const Run& run : row.runs[i]) total += run.time_s;
    sections += planner_section(results.methods[i], row.runs[i]);
  }
  std::string statuses;
  for (const std::string_view name : kVerdictNames) statuses.append("|").append(name);
  return fmt::format(
      "Kinostitch version {}\nExperiment {}\n0 experiment properties\nRunning on {}\nStarting at {}\n"
      "<<<|\nSolution length is the trajectory's duration, in seconds.\n|>>>\n"
      "1 is the random seed\n{} seconds per run\n0 MB per run\n{} runs per planner\n"
      "{} seconds spent to collect the data\n1 enum type\nstatus{}\n{} planners\n{}",
      KINOSTITCH_VERSION, one_word(row.problem), host_name(), now(), results.timeout, results.seeds, total,
      statuses, results.methods.size(), sections);
}

std::string ompl_log_name(const std::string& problem) {
  constexpr std::size_t kLongest = 200;
  std::string name = one_word(problem);
  std::ranges::replace(name, '/', '+');
  // A shell's * passes over a leading point, and a program takes a leading dash for an option.
  if (name.starts_with('.') || name.starts_with('-'))
    name.replace(0, 1, fmt::format("%{:02X}", int{name[0]}));
  if (name.size() > kLongest) {
    Hash hash;
    for (const unsigned char byte : name) hash.add_bits(byte);
    name = fmt::format("{}~{:016x}", name.substr(0, kLongest), hash.value());
  }
  return name + ".log";
}

}  // namespace kinostitch::bench
