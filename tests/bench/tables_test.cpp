#include "bench/tables.hpp"

#include <cmath>

#include "bench/ompl_log.hpp"
#include "bench/report.hpp"
#include "refusal.hpp"
#include "scratch.hpp"

namespace kinostitch::bench {
namespace {

using test::mentions;

const Run kFailed{.verdict = Verdict::kTimedOut, .time_s = 10, .message = "<i>late"};

Run solved(double time_s, double cost) { return {Verdict::kSolved, time_s, cost}; }

Results example(const std::string& name) {
  const Run near{Verdict::kSolved, 0.0005, 7, {{0.3, 0.25}}};
  return {{Method::kIdbRrtConnect, Method::kKinoRrt, Method::kGeoRrtTo},
          3,
          10,
          {{name,
            {{solved(0.002, 9), solved(0.001, 30), kFailed},
             {kFailed, near, kFailed},
             {kFailed, kFailed, kFailed}}}}};
}

TEST(Summary, CountsAFailureAsWorseThanAnySolution) {
  const auto time_of = [](const std::vector<bench::Run>& runs) { return Summary(runs).time_s; };
  EXPECT_EQ(time_of({solved(4, 0), solved(1, 0), solved(2, 0), solved(8, 0)}), 3);
  EXPECT_EQ(time_of({solved(4, 0), solved(1, 0), solved(2, 0), kFailed}), 3);
  EXPECT_EQ(time_of({solved(4, 0), solved(1, 0), kFailed, kFailed}), 4);
  EXPECT_EQ(time_of({solved(4, 0), solved(1, 0), kFailed, kFailed, kFailed}), 1);
  EXPECT_TRUE(std::isnan(time_of({kFailed})));
}

TEST(Tables, HaveThePapersMarks) {
  const Results results = example("park");
  const Table table(results);
  EXPECT_TRUE(mentions(text_table(table),
                       "park     |   2.00  30.0 67% | 0.500* 7.00* 33% 0.250 |      -     - 0%\n"));
  EXPECT_TRUE(
      mentions(markdown_table(table),
               R"(| park | **2.00** | **30.0** | 67% | 0.500\* | 7.00\* | 33% | 0.250 | - | - | 0% |)"));
  EXPECT_TRUE(mentions(
      latex_table(table),
      R"(park & \textbf{2.00} & \textbf{30.0} & 67\% & 0.500* & 7.00* & 33\% & 0.250 & - & - & 0\% \\)"));
  EXPECT_TRUE(mentions(summary_csv(results), "\npark,kino-rrt,3,1,best,0.0005,7,region,0.3,0.25,10\n"));
  EXPECT_TRUE(mentions(summary_csv(results), "\npark,geo-rrt-to,3,0,,,,exact,,,10\n"));
  for (const std::string& table :
       {text_table(table), markdown_table(table), latex_table(table), html_report(results)}) {
    EXPECT_TRUE(mentions(table, "The goal was a region"));
  }
}

TEST(Tables, KeepANameAsText) {
  const Results results = example(R"(=a|<b>_"\x,%&)");
  EXPECT_TRUE(mentions(runs_csv(results), R"("'=a|<b>_""\x,%&",kino-rrt,1,timed_out)"));
  EXPECT_TRUE(mentions(markdown_table(Table(results)), R"(| =a\|\<b\>\_"\\x,%\& |)"));
  EXPECT_TRUE(mentions(latex_table(Table(results)),
                       R"(=a\textbar{}\textless{}b\textgreater{}\_"\textbackslash{}x,\%\& &)"));
  const std::string page = html_report(results);
  EXPECT_TRUE(mentions(page, "a|&#60;b&#62;_"));
  for (const char* part : {"<b>_", "<i>late", "nan", "inf", "<script", "http"})
    EXPECT_FALSE(mentions(page, part)) << part;
  EXPECT_TRUE(
      mentions(ompl_log(example("a b\né"), example("a b\né").rows[0]), "\nExperiment a%20b%0A%C3%A9\n"));
  EXPECT_EQ(ompl_log_name("../a+b"), "%2E.+a%2Bb.log");
  EXPECT_NE(ompl_log_name(std::string(300, 'a')), ompl_log_name(std::string(301, 'a')));
  EXPECT_LE(ompl_log_name(std::string(300, '?')).size(), 230);
}

TEST(OmplLog, BecomesADatabaseThroughOmplsOwnScript) {
  if (std::system("command -v \"${OMPL_STATISTICS:-ompl_benchmark_statistics}\" >/dev/null") != 0) {
    GTEST_SKIP() << "install ompl-demos, or set OMPL_STATISTICS to the script";
  }
  const test::Scratch scratch;
  const Results results = example("my park");
  scratch.write("park.log", ompl_log(results, results.rows[0]));
  scratch.write("query.py", R"(import sqlite3
print(sqlite3.connect("park.db").execute("""
  SELECT e.name, p.name, r.seed, n.description, time, solution_length, solution_difference FROM runs r
  JOIN experiments e ON e.id = experimentid JOIN plannerConfigs p ON p.id = plannerid
  JOIN enums n ON n.value = status""").fetchall()))");
  const std::string command =
      "cd '" + scratch.folder().string() +
      "' && \"${OMPL_STATISTICS:-ompl_benchmark_statistics}\" park.log -d park.db >/dev/null && "
      "python3 query.py >rows";
  ASSERT_EQ(std::system(command.c_str()), 0);
  const std::string rows = test::contents(scratch / "rows");
  EXPECT_TRUE(mentions(rows, "('my%20park', 'kino-rrt', 2, 'solved', 0.0005, 7.0, 0.25)"));
  EXPECT_TRUE(mentions(rows, "('my%20park', 'geo-rrt-to', 3, 'timed_out', 10.0, None, None)"));
}

}  // namespace
}  // namespace kinostitch::bench
