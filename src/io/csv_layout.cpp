#include "io/csv_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "control/tracking_error.hpp"
#include "io/csv_units.hpp"
#include "io/format.hpp"
#include "io/limits.hpp"
#include "robots/model.hpp"
#include "support/suggest.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"

namespace kinostitch::io {
namespace {

/// In order of preference: a comma beside any of the first three is a decimal comma.
constexpr std::array kSeparators{';', '\t', '|', ',', ' '};
constexpr int kMaxTitleLines = 100;

/// The same for "Turn Rate" and "turn_rate".
std::string plain(std::string name) {
  std::replace(name.begin(), name.end(), ' ', '_');
  return text::lower_case(std::move(name));
}

/// The names in a header, each of which can be taken once.
class Header {
 public:
  Header(std::string_view line, char separator) : separator_(separator) {
    if (line.starts_with('#')) line.remove_prefix(1);  // NumPy writes a header as a comment.
    names_ = split_cells(line, separator);
    for (std::string& name : names_) {
      const std::size_t bracket = std::min(name.find_first_of("(["), name.size());
      units_.push_back(name.substr(bracket));
      name.erase(bracket);
      name.erase(name.find_last_not_of(' ') + 1);
    }
  }

  [[nodiscard]] char separator() const { return separator_; }
  /// What follows each name from a bracket on, as in "x (m)".
  [[nodiscard]] const std::vector<std::string>& units() const { return units_; }
  /// Those that have been taken are empty.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  std::optional<Column> take(const std::string& name) {
    auto found = std::find(names_.begin(), names_.end(), name);
    if (found == names_.end()) {
      found = std::find_if(names_.begin(), names_.end(),
                           [&](const std::string& other) { return plain(other) == plain(name); });
    }
    if (found == names_.end()) return std::nullopt;
    found->clear();
    return Column{name, static_cast<std::size_t>(found - names_.begin())};
  }

  void take_exactly(const std::string& name) { std::ranges::replace(names_, name, std::string()); }

  /// The columns of those entries that have one.
  std::vector<Column> take(const std::vector<Entry>& entries) {
    std::vector<Column> columns;
    for (const Entry& entry : entries) {
      if (auto column = take(entry.name)) columns.push_back(std::move(*column));
    }
    return columns;
  }

 private:
  char separator_;
  std::vector<std::string> names_;
  std::vector<std::string> units_;
};

/// The cells of a line that holds nothing but numbers, or none.
std::vector<std::string> numeric_cells(std::string_view line, char separator) {
  if (line.find_first_not_of("0123456789+-.eE,;|\t \"") != std::string_view::npos) return {};
  std::vector<std::string> cells = split_cells(line, separator);
  const auto whole = [](const std::string& cell) { return cell.find_first_of(";|\t ") == std::string::npos; };
  return std::all_of(cells.begin(), cells.end(), whole) ? cells : std::vector<std::string>();
}

std::optional<CsvLayout> bare_layout(std::string_view line, const Model& model) {
  for (const char separator : kSeparators) {
    if (line.find(separator) == std::string_view::npos && separator != kSeparators.back()) continue;
    const std::size_t width = numeric_cells(line, separator).size();
    if (width == 0 || (width != model.state.size() && static_cast<int>(width) != model.positions)) continue;
    CsvLayout layout{separator, width};
    for (std::size_t i = 0; i < width; ++i) layout.states.push_back({model.state[i].name, i});
    return layout;
  }
  return std::nullopt;
}

/// Where the first of `entries` that has no column is, or their count.
std::size_t first_missing(const std::vector<Entry>& entries, const std::vector<Column>& columns) {
  std::size_t i = 0;
  while (i < columns.size() && columns[i].name == entries[i].name) ++i;
  return i;
}

/// The line, and the way to split it, that names most of the state: a title may name some. It leaves `lines`
/// there. It stops, with nothing, at a line before any such that `is_data`.
template <class IsData>
std::optional<Header> find_header(Lines& lines, const Model& model, const IsData& is_data) {
  std::optional<Header> best;
  std::size_t most = 0;
  Lines line = lines;
  for (int count = 0; count <= kMaxTitleLines && most < model.state.size(); ++count) {
    const Lines before = line;
    if (!line.advance()) break;
    if (!best && is_data(line.text())) {
      lines = before;
      break;
    }
    for (const char separator : kSeparators) {
      const Header header(line.text(), separator);
      if (const std::size_t named = Header(header).take(model.state).size(); named > most) {
        best = header;
        lines = line;
        most = named;
      }
    }
  }
  return best;
}

class LayoutReader {
 public:
  LayoutReader(Header header, const std::string& file, int line)
      : header_(std::move(header)), file_(file), line_(line) {}

  CsvLayout read(const Model& model, Expect expect, const LoadOptions& options) {
    CsvLayout layout{header_.separator(), header_.names().size()};
    if (layout.width > kMaxColumns) fail(fmt::format("more columns than the limit of {}", kMaxColumns));
    // The time comes first in our files, and a robot may have an entry of the same name.
    const auto first = std::ranges::find_if_not(header_.names(), &std::string::empty);
    if (first != header_.names().end() && *first == kTimeColumn) layout.time = header_.take(kTimeColumn);
    layout.states = header_.take(model.state);
    layout.controls = header_.take(model.control);
    for (const char* name : {kTimeColumn, "t"}) {
      if (!layout.time) layout.time = header_.take(name);
    }
    layout.version = header_.take(kFormatKey);
    for (const char* name : {kRegionRadiusColumn, kRegionMissColumn, kViaColumn}) header_.take(name);
    for (const std::string& name : gain_columns(model)) header_.take(name);
    refuse_slips(model.state, layout.states);
    refuse_slips(model.control, layout.controls);

    const bool guess = expect == Expect::kGuess;
    const std::size_t given = first_missing(model.state, layout.states);
    if (guess && model.positions > 0 && given < model.state.size() &&
        static_cast<int>(given) >= model.positions) {
      for (std::size_t i = model.positions; i < layout.states.size(); ++i) {
        text::warn(options, fmt::format("{}:{}: column '{}' is ignored, as there is none for '{}'", file_,
                                        line_, layout.states[i].name, model.state[given].name));
      }
      layout.states.resize(model.positions);
    } else {
      require_all(model.state, layout.states);
    }
    if (!guess || !layout.controls.empty()) require_all(model.control, layout.controls);
    require_si_units(header_.units(), layout, file_, line_);
    report_others(model, options);
    return layout;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { text::refuse(file_, line_, cause); }

  /// Throws for a column whose name is one slip from that of an entry that has none.
  void refuse_slips(const std::vector<Entry>& entries, const std::vector<Column>& columns) const {
    for (const Entry& entry : entries) {
      const auto its_own = [&](const Column& column) { return column.name == entry.name; };
      if (std::any_of(columns.begin(), columns.end(), its_own)) continue;
      for (const std::string& name : header_.names()) {
        if (is_slip(name, entry.name))
          fail(fmt::format("unknown column '{}'; did you mean '{}'?", name, entry.name));
      }
    }
  }

  void require_all(const std::vector<Entry>& entries, const std::vector<Column>& columns) const {
    const std::size_t missing = first_missing(entries, columns);
    if (missing == entries.size()) return;
    fail(fmt::format("there is no column '{}', one of {}", entries[missing].name, list_entries(entries)));
  }

  void report_others(const Model& model, const LoadOptions& options) const {
    for (const std::string& name : header_.names()) {
      if (name.empty()) continue;
      Header alone(name, '\n');
      if (!alone.take(model.state).empty() || !alone.take(model.control).empty()) {
        fail(fmt::format("there are two columns '{}'", name));
      }
      text::warn(options, fmt::format("{}:{}: unknown column '{:.60}', ignored", file_, line_, name));
    }
  }

  Header header_;
  const std::string& file_;
  int line_;
};

}  // namespace

std::vector<std::string> gain_columns(const Model& model) {
  std::vector<std::string> names;
  const std::vector<Entry> errors = control::error_entries(model);
  for (const Entry& control : model.control) {
    for (const Entry& error : errors) names.push_back(fmt::format("gain_{}_{}", control.name, error.name));
  }
  return names;
}

std::vector<std::string> own_columns(const Model& model, bool with_gains) {
  std::vector<std::string> names;
  for (const auto* entries : {&model.state, &model.control}) {
    for (const Entry& entry : *entries) names.push_back(entry.name);
  }
  if (with_gains) std::ranges::move(gain_columns(model), std::back_inserter(names));
  return names;
}

std::optional<FleetLayout> read_fleet_layout(Lines& lines, const std::string& file,
                                             const FleetProblem& problem, const LoadOptions& options) {
  std::optional<Header> whole =
      find_header(lines, problem.robots[0].robot.model(), [](std::string_view /*line*/) { return false; });
  const std::optional<Column> robot = whole ? whole->take(kRobotColumn) : std::nullopt;
  if (!robot) return std::nullopt;
  std::map<const Model*, std::vector<std::string>> columns;
  for (const FleetRobot& one : problem.robots) {
    if (const Model* model = &one.robot.model(); !columns.contains(model))
      columns[model] = own_columns(*model, true);
  }
  std::map<const Model*, CsvLayout> known;
  std::vector<CsvLayout> layouts;
  for (const FleetRobot& one : problem.robots) {
    const Model& model = one.robot.model();
    if (!known.contains(&model)) {
      Header header = *whole;
      for (const auto& [other, names] : columns) {
        for (const std::string& name : names) {
          if (name != kTimeColumn && std::ranges::count(columns[&model], name) == 0)
            header.take_exactly(name);
        }
      }
      known[&model] = LayoutReader(std::move(header), file, lines.number())
                          .read(model, Expect::kTrajectory, layouts.empty() ? options : LoadOptions());
    }
    layouts.push_back(known[&model]);
  }
  return FleetLayout{robot->index, std::move(layouts)};
}

CsvLayout read_csv_layout(Lines& lines, const std::string& file, const Model& model, Expect expect,
                          const LoadOptions& options) {
  std::optional<CsvLayout> bare;
  std::optional<Header> best = find_header(lines, model, [&](std::string_view line) {
    if (expect == Expect::kGuess) bare = bare_layout(line, model);
    return bare.has_value();
  });
  if (bare) return *bare;
  if (!best) {
    text::refuse(file, 0,
                 fmt::format("found no header that names the columns; a state of {} is {}", model.name,
                             list_entries(model.state)));
  }
  return LayoutReader(std::move(*best), file, lines.number()).read(model, expect, options);
}

}  // namespace kinostitch::io
