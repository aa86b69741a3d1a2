#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/csv_layout.hpp"
#include "io/limits.hpp"
#include "io/messages.hpp"
#include "io/text.hpp"
#include "kinostitch/error.hpp"
#include "robots/model.hpp"
#include "support/file.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace io {
namespace {

/// The shortest text that reads back as `value`, with a point, since YAML 1.1 takes 1e-05 for a word.
std::string exact(double value) {
  if (!std::isfinite(value)) throw InputError(fmt::format("cannot write {}, which is not finite", value));
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

/// A multiple of dt, as 0.3 and not 0.30000000000000004.
std::string seconds(double value) {
  const std::string text = fmt::format("{:.15g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return exact(value);
}

std::string joined(std::span<const double> values, std::string_view separator) {
  std::string text;
  for (const double value : values) text.append(text.empty() ? "" : separator).append(exact(value));
  return text;
}

/// Lays out maps and lists as YAML or as JSON, an item to a line.
class Document {
 public:
  explicit Document(bool json) : json_(json), depth_(json ? 1 : 0), text_(json ? "{" : "") {}

  void add(std::string_view key, std::string_view value) {
    begin_line();
    text_.append(name(key)).append(": ").append(value);
  }

  /// `item` gives the text of each in turn.
  template <class Item>
  void add_list(std::string_view key, std::size_t count, const Item& item) {
    if (count == 0) return add(key, "[]");
    open(key, '[');
    for (std::size_t i = 0; i < count; ++i) {
      begin_line();
      text_.append(json_ ? "" : "- ").append(item(i));
    }
    close(']');
  }

  void open(std::string_view key, char bracket) {
    begin_line();
    text_.append(name(key)).append(":");
    if (json_) text_.append({' ', bracket});
    ++depth_;
    first_ = true;
  }

  void close(char bracket) {
    --depth_;
    if (json_) text_.append("\n").append(2 * depth_, ' ') += bracket;
  }

  [[nodiscard]] std::string name(std::string_view key) const {
    return json_ ? fmt::format("\"{}\"", key) : std::string(key);
  }

  std::string finish() {
    if (json_) close('}');
    return std::move(text_ += '\n');
  }

 private:
  void begin_line() {
    if (json_ && !first_) text_ += ',';
    if (!text_.empty()) text_.append("\n").append(2 * depth_, ' ');
    first_ = false;
  }

  bool json_;
  std::size_t depth_;
  std::string text_;
  bool first_ = true;
};

void add_stats(Document& document, const Stats& stats, const Trajectory& trajectory) {
  document.open("stats", '{');
  document.add("time_s", exact(stats.time_s));
  document.add("search_s", exact(stats.search_s));
  document.add("repair_s", exact(stats.repair_s));
  document.add("seed", std::to_string(stats.seed));
  document.add("rounds", std::to_string(stats.rounds));
  document.add("expansions", std::to_string(stats.expansions));
  document.add("repair_iterations", std::to_string(stats.repair_iterations));
  document.add("effort", exact(trajectory.effort()));
  document.add_list("improvements", stats.improvements.size(), [&](std::size_t i) {
    return fmt::format("{{{}: {}, {}: {}}}", document.name("time_s"), exact(stats.improvements[i].time_s),
                       document.name("cost"), seconds(stats.improvements[i].cost));
  });
  document.close('}');
}

std::string to_document(const Trajectory& trajectory, const Stats* stats, bool json) {
  Document document(json);
  document.add(kFormatKey, std::to_string(kFormatVersion));
  document.add("cost", seconds(trajectory.duration()));
  document.add("dt", exact(trajectory.dt));
  if (stats != nullptr) add_stats(document, *stats, trajectory);
  const auto add_rows = [&](std::string_view key, const Rows& rows) {
    document.add_list(key, rows.size(),
                      [&](std::size_t k) { return fmt::format("[{}]", joined(rows[k], ", ")); });
  };
  add_rows("states", trajectory.states);
  add_rows("actions", trajectory.actions);
  return document.finish();
}

/// The version has a column, since a comment line would trip up most readers of CSV.
std::string to_csv(const Trajectory& trajectory, const Model& model) {
  std::string text = kTimeColumn;
  for (const Entry& entry : model.state) text.append(",").append(quote_cell(entry.name));
  for (const Entry& entry : model.control) text.append(",").append(quote_cell(entry.name));
  text += fmt::format(",{}\n", kFormatKey);
  for (std::size_t k = 0; k < trajectory.states.size(); ++k) {
    const std::string controls = k < trajectory.actions.size() ? joined(trajectory.actions[k], ",")
                                                               : std::string(model.control.size() - 1, ',');
    text += fmt::format("{},{},{},{}\n", seconds(trajectory.dt * static_cast<double>(k)),
                        joined(trajectory.states[k], ","), controls, kFormatVersion);
  }
  return text;
}

void save(const std::filesystem::path& path, const Model& model, Trajectory trajectory, const Stats* stats) {
  const std::string extension = extension_of(path);
  std::string text;
  try {
    validate_trajectory(model, trajectory);
    trajectory.dt = model.dt;  // It may have been left at 0.
    text = extension == ".csv" ? to_csv(trajectory, model)
                               : to_document(trajectory, stats, extension == ".json");
  } catch (const InputError& error) {
    refuse(path.string(), 0, error.what());
  }
  write_whole(path, text);
}

}  // namespace
}  // namespace io

void save_trajectory(const std::filesystem::path& path, const Robot& robot, const Trajectory& trajectory) {
  io::save(path, robot.model(), trajectory, nullptr);
}

void save_result(const std::filesystem::path& path, const Robot& robot, const Result& result) {
  if (!result.solved()) io::refuse(path.string(), 0, "there is no trajectory to write: " + result.message);
  io::save(path, robot.model(), result.trajectory, &result.stats);
}

}  // namespace kinostitch
