#include "bench/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "draw/text.hpp"
#include "io/csv.hpp"

namespace kinostitch::bench {
namespace {

/// Breaks lines at spaces, for a terminal.
std::string wrapped(std::string text) {
  constexpr std::size_t kWidth = 100;
  for (std::size_t line = 0; text.size() - line > kWidth; ++line) {
    line = text.rfind(' ', line + kWidth);
    text[line] = '\n';
  }
  return text + '\n';
}

std::string markdown_text(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    // The colon, the point and the at sign would make links of addresses.
    if (std::string_view("\\`*_[]<>|&~$!#:.@").find(letter) != std::string_view::npos) result += '\\';
    result += letter;
  }
  return result;
}

std::string latex_text(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    switch (letter) {
      case '\\': result += "\\textbackslash{}"; break;
      case '^': result += "\\textasciicircum{}"; break;
      case '~': result += "\\textasciitilde{}"; break;
      case '<': result += "\\textless{}"; break;
      case '>': result += "\\textgreater{}"; break;
      case '|': result += "\\textbar{}"; break;
      // At the start of a row, these would be arguments of the line break before it.
      case '[': result += "{[}"; break;
      case '*': result += "{*}"; break;
      default:
        if (std::string_view("#$%&_{}").find(letter) != std::string_view::npos) result += '\\';
        result += letter;
    }
  }
  return result;
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
std::string csv_text(std::string_view text) {
  std::string cell = draw::printable(text);
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && first == cell.find_first_of("=+-@")) cell.insert(0, "'");
  const std::string quoted = io::quote_cell(cell);
  // In many locales a semicolon would start the next cell.
  return quoted == cell && cell.find(';') != std::string::npos ? '"' + cell + '"' : quoted;
}

std::string csv_number(double value) { return std::isnan(value) ? "" : fmt::format("{:.9g}", value); }

}  // namespace

std::string text_table(const Table& table) {
  std::size_t name_width = std::string_view("Problem").size();
  for (const Table::Row& row : table.rows) name_width = std::max(name_width, row.name.size());
  std::vector<std::string> lines{std::string(name_width, ' '), fmt::format("{:{}}", "Problem", name_width)};
  for (const Table::Row& row : table.rows) lines.push_back(fmt::format("{:{}}", row.name, name_width));

  std::size_t column = 0;
  for (const Table::Group& group : table.groups) {
    for (std::string& line : lines) line += " |";
    const std::size_t begin = lines[1].size();
    for (const std::string& heading : group.columns) {
      const auto text = [&](const Table::Row& row) {
        return row.cells[column].text + (row.cells[column].rare ? "*" : "");
      };
      std::size_t width = heading.size();
      for (const Table::Row& row : table.rows) width = std::max(width, text(row).size());
      lines[1] += fmt::format(" {:>{}}", heading, width);
      for (std::size_t i = 0; i < table.rows.size(); ++i)
        lines[i + 2] += fmt::format(" {:>{}}", text(table.rows[i]), width);
      ++column;
    }
    lines[0] += fmt::format(" {:{}}", group.planner + (group.region ? "†" : ""), lines[1].size() - begin - 1);
  }
  std::string output;
  for (const std::string& line : lines) output += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return output + '\n' + wrapped(table.caption) +
         (table.region_note.empty() ? "" : wrapped("† " + table.region_note));
}

std::string markdown_table(const Table& table) {
  std::string output = "| Problem |";
  std::string rule = "|:--|";
  for (const Table::Group& group : table.groups) {
    output += fmt::format(" {}{}", group.planner, group.region ? "†" : "");
    for (const std::string& heading : group.columns) {
      output += fmt::format(" {} |", heading);
      rule += "--:|";
    }
  }
  output += '\n' + rule + '\n';
  for (const Table::Row& row : table.rows) {
    output += fmt::format("| {} |", markdown_text(row.name));
    for (const Table::Cell& cell : row.cells) {
      output += fmt::format(" {0}{1}{0}{2} |", cell.best ? "**" : "", cell.text, cell.rare ? "\\*" : "");
    }
    output += '\n';
  }
  return output + '\n' + table.caption + '\n' +
         (table.region_note.empty() ? "" : "\n† " + table.region_note + '\n');
}

std::string latex_table(const Table& table) {
  std::string planners = "Problem";
  std::string rules;
  std::string headings;
  std::size_t columns = 1;
  for (const Table::Group& group : table.groups) {
    planners += fmt::format(R"( & \multicolumn{{{}}}{{c}}{{{}{}}})", group.columns.size(), group.planner,
                            group.region ? R"($^\dagger$)" : "");
    rules += fmt::format(R"(\cmidrule(lr){{{}-{}}})", columns + 1, columns + group.columns.size());
    for (const std::string& heading : group.columns) headings += " & " + heading;
    columns += group.columns.size();
  }
  std::string output = "% Needs \\usepackage{booktabs}.\n\\begin{table*}\n\\centering\n\\scriptsize\n";
  output += "\\setlength{\\tabcolsep}{3pt}\n";
  output += fmt::format("\\caption{{{}{}}}\n", table.caption,
                        table.region_note.empty() ? "" : R"( $^\dagger$)" + table.region_note);
  output += fmt::format("\\begin{{tabular}}{{l{}}}\n\\toprule\n{} \\\\\n{}\n{} \\\\\n",
                        std::string(columns - 1, 'r'), planners, rules, headings);
  for (const Table::Row& row : table.rows) {
    if (&row == &table.rows.front() || &row == &table.rows.back()) output += "\\midrule\n";
    output += latex_text(row.name);
    for (const Table::Cell& cell : row.cells) {
      const std::string text = latex_text(cell.text) + (cell.rare ? "*" : "");
      output += " & " + (cell.best ? "\\textbf{" + text + '}' : text);
    }
    output += " \\\\\n";
  }
  return output + "\\bottomrule\n\\end{tabular}\n\\end{table*}\n";
}

std::string summary_csv(const Results& results) {
  std::string output =
      "problem,planner,runs,solved,statistic,time_s,cost,goal,goal_radius,goal_miss,timeout_s\n";
  for (const Results::Row& row : results.rows) {
    for (std::size_t i = 0; i < results.methods.size(); ++i) {
      const Summary summary(row.runs[i]);
      const char* statistic = summary.reliable() ? "median" : summary.solved > 0 ? "best" : "";
      output += fmt::format("{},{},{},{},{},{},{},{},{},{},{}\n", csv_text(row.problem),
                            name_of(results.methods[i]), summary.count, summary.solved, statistic,
                            csv_number(summary.time_s), csv_number(summary.cost),
                            aims_for_region(results.methods[i]) ? "region" : "exact",
                            csv_number(summary.goal_radius), csv_number(summary.goal_miss), results.timeout);
    }
  }
  return output;
}

std::string runs_csv(const Results& results) {
  std::string output = "problem,planner,seed,status,time_s,cost,goal_radius,goal_miss,message\n";
  for (const Results::Row& row : results.rows) {
    for (std::size_t i = 0; i < results.methods.size(); ++i) {
      int seed = 0;
      for (const Run& run : row.runs[i]) {
        const io::GoalRegion region = run.region.value_or(io::GoalRegion{NAN, NAN});
        output += fmt::format("{},{},{},{},{},{},{},{},{}\n", csv_text(row.problem),
                              name_of(results.methods[i]), ++seed, name_of(run.verdict),
                              csv_number(run.time_s), run.solved() ? csv_number(run.cost) : "",
                              csv_number(region.radius), csv_number(region.miss), csv_text(run.message));
      }
    }
  }
  return output;
}

}  // namespace kinostitch::bench
