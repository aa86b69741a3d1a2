#pragma once

#include "planner/repairer.hpp"
#include "planner/stock.hpp"
#include "search/rrt.hpp"

namespace kinostitch {

/// One thread's planner: the paper's Algorithm 1, and the workspace that it keeps between queries.
class Solver {
 public:
  explicit Solver(const Stock& stock);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  /// Each `stream` of the query's seed is an independent run.
  void begin(const Query& query, int stream);
  /// Goes round until a trajectory is verified, which is then the repairer's. Otherwise gives `kUnreachable`,
  /// or `kTimedOut` whatever stopped it.
  Status solve(const Deadline& deadline);

  [[nodiscard]] Repairer& repairer() { return repairer_; }
  /// Adds the work done since `begin`.
  void add_work(Stats& stats);
  /// A sentence on how far the rounds got.
  [[nodiscard]] std::string progress() const;
  [[nodiscard]] Trace trace();

 private:
  [[nodiscard]] Round first_round() const;
  void prepare_round(const Deadline& deadline);
  bool search(const Deadline& deadline);
  bool repair(const Deadline& deadline);

  const Stock& stock_;
  Supply supply_;
  Expander expander_;
  Guide guide_;
  Rrt rrt_;
  Stitcher stitcher_;
  Repairer repairer_;
  Path path_;
  Trajectory guess_;

  const Query* query_ = nullptr;
  Random random_{0};
  Round round_;
  Stats work_;
  int paths_ = 0;
  bool has_path_ = false;
  double closest_ = 0;
};

}  // namespace kinostitch
