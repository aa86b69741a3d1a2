#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/csv_layout.hpp"
#include "io/csv_units.hpp"
#include "io/format.hpp"
#include "io/trajectory_reader.hpp"
#include "kinostitch/error.hpp"
#include "robots/model.hpp"
#include "text/messages.hpp"

namespace kinostitch::io {
namespace {

using Kind = Parameters::Kind;

/// Empty, or what MATLAB, NumPy, R and spreadsheets write for an empty cell.
bool is_missing(std::string_view cell) {
  return cell.empty() || cell == "NaN" || cell == "nan" || cell == "NA" || cell == "#N/A";
}

class RowReader {
 public:
  RowReader(CsvLayout layout, const std::string& file, const Model& model)
      : layout_(std::move(layout)), file_(file), numbers_(file) {
    trajectory_ = {model.dt, Rows(0, layout_.states.size()), Rows(0, model.control.size())};
  }

  void read(std::string_view text, int line) {
    // A comment has a space after its sign, which a spreadsheet's #N/A does not.
    const bool comment = text.starts_with("# ");
    std::vector<std::string> cells = split_cells(comment ? text.substr(2) : text, layout_.separator);
    if (trajectory_.states.empty() && (!comment || cells.size() >= layout_.states.size()) &&
        is_row_of_units(cells, layout_))
      return require_si_units(cells, layout_, file_, line);
    if (comment) return;
    if (cells.size() > layout_.width) {
      text::refuse(file_, line,
                   fmt::format("expected {} cells, but found {}{}", layout_.width, cells.size(),
                               layout_.separator == ',' ? "; is a decimal comma splitting a number?" : ""));
    }
    cells.resize(layout_.width);
    if (layout_.version && !cells[layout_.version->index].empty()) {
      const double version = numbers_.read(cells[layout_.version->index], kFormatKey, line);
      require_known_format(
          Parameters(file_).add(kFormatKey, Kind::kScalar, fmt::format("{}", version), line));
    }
    if (layout_.time) add_time(numbers_.read(cells[layout_.time->index], layout_.time->name, line), line);
    trajectory_.states.push_back(values(cells, layout_.states, line));

    // A row's controls act until the next row, so the last row needs none.
    const auto given = [&](const Column& column) { return !is_missing(cells[column.index]); };
    if (std::any_of(layout_.controls.begin(), layout_.controls.end(), given)) {
      trajectory_.actions.push_back(values(cells, layout_.controls, line));
    } else if (first_without_controls_ == 0) {
      first_without_controls_ = line;
    }
    last_line_ = line;
  }

  [[nodiscard]] bool empty() const { return trajectory_.states.empty(); }

  Trajectory finish(const Model& model, Expect expect) {
    numbers_.require_unambiguous();
    if (trajectory_.states.empty()) text::refuse(file_, 0, "there are no rows under the header");
    const std::size_t steps = trajectory_.states.size() - 1;
    if (expect == Expect::kTrajectory || !trajectory_.actions.empty()) {
      if (first_without_controls_ != 0 && first_without_controls_ != last_line_) {
        text::refuse(file_, first_without_controls_, "the controls are empty, as only the last row's may be");
      }
      trajectory_.actions.resize(steps, model.control.size());
    }
    if (layout_.time && steps > 0) {
      apply_times(times_, Parameters(file_).add(layout_.time->name, Kind::kNull), model, expect, trajectory_);
    } else if (layout_.states.size() < model.state.size()) {
      trajectory_.dt = 0;
    }
    return std::move(trajectory_);
  }

 private:
  std::vector<double> values(const std::vector<std::string>& cells, const std::vector<Column>& columns,
                             int line) {
    std::vector<double> row;
    row.reserve(columns.size());
    for (const Column& column : columns) row.push_back(numbers_.read(cells[column.index], column.name, line));
    return row;
  }

  void add_time(double time, int line) {
    if (!times_.empty() && time <= times_.back()) {
      text::refuse(
          file_, line,
          fmt::format("{}: must increase, but {} follows {}", layout_.time->name, time, times_.back()));
    }
    times_.push_back(time);
  }

  CsvLayout layout_;
  const std::string& file_;
  CellNumbers numbers_;
  Trajectory trajectory_;
  std::vector<double> times_;
  int first_without_controls_ = 0;
  int last_line_ = 0;
};

}  // namespace

Trajectory read_csv_trajectory(std::string_view text, const std::string& file, const Model& model,
                               Expect expect, const LoadOptions& options) {
  Lines lines(text);
  RowReader rows(read_csv_layout(lines, file, model, expect, options), file, model);
  while (lines.advance()) rows.read(lines.text(), lines.number());
  return rows.finish(model, expect);
}

std::vector<Trajectory> read_csv_fleet(std::string_view text, const std::string& file,
                                       const FleetProblem& problem, const LoadOptions& options) {
  const int count = count_of(problem.robots);
  Lines lines(text);
  const std::optional<FleetLayout> layout = read_fleet_layout(lines, file, problem, options);
  const Model& first = problem.robots[0].robot.model();
  if (!layout && count == 1) return {read_csv_trajectory(text, file, first, Expect::kTrajectory, options)};
  if (!layout) {
    text::refuse(file, 0,
                 fmt::format("found no header with the column '{}' and those of the states; that of {} is {}",
                             kRobotColumn, first.name, list_entries(first.state)));
  }
  const auto& [column, layouts] = *layout;
  std::vector<RowReader> readers;
  readers.reserve(count);
  for (int i = 0; i < count; ++i) readers.emplace_back(layouts[i], file, problem.robots[i].robot.model());
  CellNumbers numbers(file);
  for (bool begun = false; lines.advance();) {
    const std::vector<std::string> cells = split_cells(lines.text(), layouts[0].separator);
    const std::string owner = column < cells.size() ? cells[column] : "";
    // A comment or a row of units is no one robot's.
    if (lines.text().starts_with("# ") ||
        (!begun && !text::parse_number(owner) && is_row_of_units(cells, layouts[0]))) {
      for (RowReader& reader : readers) reader.read(lines.text(), lines.number());
      continue;
    }
    begun = true;
    const double robot = numbers.read(owner, kRobotColumn, lines.number());
    if (robot < 0 || robot >= count || robot != std::floor(robot)) {
      text::refuse(file, lines.number(),
                   fmt::format("{}: expected a whole number from 0 to {}, but found {}", kRobotColumn,
                               count - 1, robot));
    }
    try {
      readers[static_cast<std::size_t>(robot)].read(lines.text(), lines.number());
    } catch (const InputError& error) {
      if (robot != 1 || !readers[0].empty()) throw;
      throw InputError(fmt::format("{}; robot 1 is the second, since they count from 0", error.what()));
    }
  }
  std::vector<Trajectory> trajectories;
  for (int i = 0; i < count; ++i) {
    if (readers[i].empty()) text::refuse(file, 0, fmt::format("there are no rows for robot {}", i));
    trajectories.push_back(readers[i].finish(problem.robots[i].robot.model(), Expect::kTrajectory));
  }
  return trajectories;
}

}  // namespace kinostitch::io
