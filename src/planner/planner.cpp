#include "kinostitch/planner.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <deque>

#include "kinostitch/error.hpp"
#include "planner/solver.hpp"
#include "support/parallel.hpp"
#include "verify/validate.hpp"

namespace kinostitch {

struct Planner::Parts {
  explicit Parts(std::shared_ptr<const Stock> shared) : stock(std::move(shared)) {
    solvers.emplace_back(*stock);
  }

  std::shared_ptr<const Stock> stock;
  std::shared_ptr<const Environment> environment;
  World world;
  std::optional<Verifier> verifier;
  std::deque<Solver> solvers;
};

std::filesystem::path default_cache_directory() {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache != '\0') return std::filesystem::path(cache) / "kinostitch";
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home != '\0') return std::filesystem::path(home) / ".cache" / "kinostitch";
  return {};
}

Planner::Planner(Robot robot, const PrimitiveSource& source)
    : parts_(std::make_unique<Parts>(std::make_shared<const Stock>(std::move(robot), source))) {}

Planner::Planner(const Planner& other) : parts_(std::make_unique<Parts>(other.parts_->stock)) {
  parts_->environment = other.parts_->environment;
}

Planner::Planner(Planner&& other) noexcept = default;

Planner& Planner::operator=(Planner other) noexcept {
  parts_.swap(other.parts_);
  return *this;
}

Planner::~Planner() = default;

void Planner::set_environment(Environment environment) {
  validate_environment(robot().model(), environment);
  parts_->environment = std::make_shared<const Environment>(std::move(environment));
  parts_->verifier.reset();
}

Result Planner::plan(const State& start, const Goal& goal, const Settings& settings) {
  const Model& model = robot().model();
  Parts& parts = *parts_;
  const Deadline deadline{.watch = {}, .seconds = settings.timeout, .cancel = settings.cancel};
  validate_start(model, start);
  validate_goal(model, goal);
  if (!parts.verifier) {
    parts.world.build(*parts.environment, model.dimensions);
    parts.verifier.emplace(model, *parts.environment);
    parts.solvers[0].repairer().set_verifier(*parts.verifier);
  }
  Result result;
  if (auto fault = start_fault(*parts.verifier, start))
    return {.status = Status::kInvalidStart, .message = *fault};
  if (auto fault = goal_fault(*parts.verifier, goal))
    return {.status = Status::kInvalidGoal, .message = *fault};
  const Task task(model, *parts.environment, parts.world, start, goal);
  const Query query{start, goal, task, settings};
  Solver& solver = parts.solvers[0];
  solver.begin(query, 0);
  result.status = solver.solve(deadline);
  if (result.solved())
    result.trajectory = solver.repairer().trajectory();
  else
    result.message = solver.progress();
  solver.add_work(result.stats);
  result.stats.seed = settings.seed;
  result.stats.time_s = deadline.watch.seconds();
  if (settings.trace) result.trace = solver.trace();
  return result;
}

const Robot& Planner::robot() const { return parts_->stock->robot; }

std::vector<Trajectory> Planner::primitives() const {
  const Motions& motions = parts_->stock->library.motions();
  std::vector<Trajectory> trajectories(motions.size());
  for (int i = 0; i < motions.size(); ++i) trajectories[i] = motions.roll_out(robot().model(), i);
  return trajectories;
}

Result plan(const Problem& problem, const Settings& settings) {
  validate_problem(problem);
  Planner planner(problem.robot);
  planner.set_environment(problem.environment);
  return planner.plan(problem.start, problem.goal, settings);
}

}  // namespace kinostitch
