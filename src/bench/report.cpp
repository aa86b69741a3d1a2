#include "bench/report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bench/charts.hpp"
#include "bench/summary.hpp"
#include "draw/text.hpp"

namespace kinostitch::bench {
namespace {

using draw::escaped;

constexpr std::string_view kHead = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Kinostitch benchmark</title>
<style>
body { max-width: 1280px; margin: 0 auto; padding: 16px 24px; color: #2b313a; background: #fff;
  font: 14px/1.45 system-ui, Helvetica, Arial, sans-serif; }
h1 { font-size: 22px; } h2 { margin-top: 32px; font-size: 17px; } h3 { margin: 0 0 6px; font-size: 15px; }
h3, li { overflow-wrap: anywhere; }
p, li, figcaption { color: #5d6673; } p { max-width: 100ch; }
a { color: inherit; text-decoration-color: #aab1bb; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; white-space: nowrap; }
td, th { padding: 2px 6px; text-align: right; font-weight: 400; }
tr > :first-child { text-align: left; }
th[colspan] { text-align: center; font-weight: 600; }
colgroup + colgroup { border-left: 1px solid #aab1bb; }
thead, tbody tr:last-child { border-block: 1px solid #2b313a; }
tbody tr:nth-child(even) { background: #f6f7f9; }
.legend { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 0 18px; padding: 8px 0; background: #fff; }
.legend i { display: inline-block; width: 18px; height: 4px; margin-right: 6px; vertical-align: middle; }
section { padding: 14px 0; border-top: 1px solid #e4e7eb; scroll-margin-top: 36px; break-inside: avoid; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 8px 16px; }
figure { max-width: 900px; margin: 0; } figcaption, ul { margin: 0; font-size: 12px; }
svg { width: 100%; font-size: 11px; } svg path { fill: none; } svg text { fill: #5d6673; }
.grid { stroke: #e4e7eb; } .tick { text-anchor: middle; } .name { text-anchor: end; }
.box path, .curve { stroke: currentColor; } .curve { stroke-width: 2; }
.box .body { fill: currentColor; fill-opacity: .25; } .box .median { stroke-width: 2.5; }
</style>
<h1>Kinostitch benchmark</h1>
)";

std::string html_table(const Table& table) {
  std::string columns = "<colgroup></colgroup>";
  std::string planners;
  std::string headings;
  for (const Table::Group& group : table.groups) {
    columns += fmt::format(R"(<colgroup span="{}"></colgroup>)", group.columns.size());
    planners +=
        fmt::format(R"(<th colspan="{}">{}{})", group.columns.size(), group.planner, group.region ? "†" : "");
    for (const std::string& heading : group.columns) headings += "<th>" + heading;
  }
  std::string html = fmt::format("<div class=\"scroll\"><table>{}<thead><tr><td>{}<tr><th>Problem{}<tbody>\n",
                                 columns, planners, headings);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    html += fmt::format(R"(<tr><th><a href="#row{}">{}</a>)", i, escaped(table.rows[i].name));
    for (const Table::Cell& cell : table.rows[i].cells) {
      html += "<td>" + (cell.best ? "<b>" + cell.text + "</b>" : cell.text) + (cell.rare ? "*" : "");
    }
    html += '\n';
  }
  html += fmt::format("</table></div>\n<p>{} The best of a row is bold.</p>\n", table.caption);
  return table.region_note.empty() ? html : html + fmt::format("<p>† {}</p>\n", table.region_note);
}

std::string legend(const std::vector<Method>& methods) {
  std::string html = R"(<div class="legend">)";
  for (const Method method : methods) {
    html += fmt::format(R"(<span><i style="background:{}"></i>{}{}</span>)", colour_of(method),
                        name_of(method), aims_for_region(method) ? "†" : "");
  }
  return html + "</div>\n";
}

std::string figure(std::string_view caption, const std::string& svg) {
  return fmt::format("<figure><figcaption>{}</figcaption>{}</figure>\n", caption, svg);
}

std::string failures(const std::vector<Method>& methods, const RunsByMethod& runs) {
  std::string items;
  for (std::size_t i = 0; i < methods.size(); ++i) {
    const auto first = std::ranges::find_if_not(runs[i], &Run::solved);
    if (first == runs[i].end()) continue;
    const Summary summary(runs[i]);
    items += fmt::format("<li>{} failed {} of {}. Seed {}: {}", name_of(methods[i]),
                         summary.count - summary.solved, summary.count, first - runs[i].begin() + 1,
                         escaped(first->message));
  }
  return items.empty() ? "" : "<ul>" + items + "</ul>";
}

}  // namespace

std::string html_report(const Results& results) {
  const std::vector<Method>& methods = results.methods;
  RunsByMethod all(methods.size());
  std::string sections;
  for (std::size_t index = 0; index < results.rows.size(); ++index) {
    const auto& [problem, runs] = results.rows[index];
    for (std::size_t i = 0; i < methods.size(); ++i)
      all[i].insert(all[i].end(), runs[i].begin(), runs[i].end());
    sections += fmt::format(
        "<section id=\"row{}\"><h3>{}</h3><div class=\"charts\">\n{}{}{}</div>{}</section>\n", index,
        escaped(problem), figure("Time to a first solution", box_plot(methods, runs, &Run::time_s)),
        figure("Cost: the trajectory's duration", box_plot(methods, runs, &Run::cost)),
        figure("Runs solved by then", success_curves(methods, runs, results.timeout, 400)),
        failures(methods, runs));
  }
  return fmt::format(
      "{}<p>Kinostitch {}. Every solution counted here was verified.</p>\n{}{}<h2 id=\"row{}\">All "
      "problems</h2>\n{}"
      "<h2>Each problem</h2>\n<p>A box spans the middle half of the solved runs, with their median; its "
      "whiskers "
      "reach the least and the greatest. Beside it is the number solved.</p>\n{}</html>\n",
      kHead, KINOSTITCH_VERSION, html_table(Table(results)), legend(methods), results.rows.size(),
      figure("Runs solved by then", success_curves(methods, all, results.timeout, 900)), sections);
}

}  // namespace kinostitch::bench
