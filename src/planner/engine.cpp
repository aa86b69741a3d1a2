#include "planner/engine.hpp"

#include <fmt/core.h>

#include <limits>
#include "kinostitch/error.hpp"

#include "planner/diagnosis.hpp"
#include "planner/requirements.hpp"
#include "support/parallel.hpp"
#include "verify/goal.hpp"
#include "verify/recovery.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace {

/// Whoever asks for another cost gets that, and a guess is only reshaped for someone who asks for the ride.
bool wants_polish(const Settings& settings, Cost cost, const Engine::Hint& hint) {
  if (!settings.polish || settings.preset == Preset::kPaper) return false;
  return cost == Cost::kRide || (cost == Cost::kTime && settings.improve == 0 && hint.rough == nullptr);
}

}  // namespace

Engine::Engine(std::shared_ptr<const RobotData> data, const std::optional<Tuning>& tuning)
    : data_(std::move(data)),
      tuning_(tuning),
      rides_(data_->paces()),
      world_(data_->robot.model()),
      seats_(data_->paces()) {
  for (int pace = 0; pace < data_->paces(); ++pace)
    seats_[pace].solver.emplace(data_->at_pace(pace), tuning_.value_or(Tuning()).repair);
}

Engine::Engine(const Robot& robot, const PrimitiveSource& source, const std::optional<Tuning>& tuning)
    : Engine(diagnosed_robot_data(robot, source, tuning.value_or(Tuning())), tuning) {}

Engine::Engine(const Engine& other) : Engine(other.data_, other.tuning_) {
  world_.set_environment(other.world_.environment());
  passed_ = other.passed_;
}

void Engine::set_environment(Environment environment) {
  validate_environment(data_->robot.model(), environment);
  world_.set_environment(std::make_shared<const Environment>(std::move(environment)));
}

Result Engine::answer(const State& start, const Goal& goal, const Settings& settings, const Hint& hint) {
  const Deadline deadline{.seconds = settings.timeout, .cancel = settings.cancel};
  const Model& model = data_->robot.model();
  validate_settings(model, settings);
  validate_start(model, start);
  validate_goal(model, goal);
  if (model.arm && (settings.preset == Preset::kPaper || settings.algorithm != Algorithm::kIdbRrtConnect))
    throw InputError(
        "an arm is planned with two trees and primitives in closed form; leave out planner and preset");
  if (!goal.via.empty() && settings.preset == Preset::kPaper)
    throw InputError("preset: paper is the published iDb-RRT, which has no via; use the preset fast");

  const std::size_t passed = hint.old != nullptr ? passed_.count(data_->dynamics, start, goal, *hint.old) : 0;
  const std::span<const Goal> via = goal.via;
  passed_.remember(via.first(passed), start);
  Goal rest;
  if (passed > 0) {
    rest = goal;
    rest.via.assign(via.subspan(passed).begin(), via.subspan(passed).end());
  }
  Result result = answer_ahead(start, passed > 0 ? rest : goal, settings, hint, passed, deadline);
  result.via_passed = passed;
  if (result.solved()) result.via_steps = via_steps(model, via.subspan(passed), result.trajectory.states);
  result.stats.seed = settings.seed;
  result.stats.time_s = deadline.watch.seconds();
  return result;
}

Result Engine::answer_ahead(const State& start, const Goal& goal, const Settings& settings, const Hint& hint,
                            std::size_t passed, const Deadline& deadline) {
  const Model& model = data_->robot.model();
  const RideCost& ride = ride_for(settings.preferences);
  const bool same_world =
      std::exchange(world_version_, world_.version()) == world_.version() && others_.empty();
  others_ = hint.others != nullptr ? *hint.others : Traffic();
  for (Seat& seat : seats_) {
    seat.has_verifier &= same_world && others_.empty();
    seat.in_query = false;
  }

  Result result;
  if (!world_.update(deadline)) {
    result.status = deadline.cancelled() ? Status::kCancelled : Status::kTimedOut;
    result.message = "there was no time to index the obstacles";
  } else if (auto fault = start_fault(world_.verifier(), start, settings.recover_within)) {
    result.status = Status::kInvalidStart;
    result.message = *fault;
  } else if (fault = goal_fault(world_.verifier(), goal, passed); fault) {
    result.status = Status::kInvalidGoal;
    result.message = *fault;
  } else {
    Task task(model, *world_.environment(), world_.world(), start, goal);
    if (settings.recover_within > 0)
      task.recovery = {recovery_steps(settings.recover_within, model.dt), world_.environment()->margin};
    const Cost cost = settings.cost == Cost::kTime && settings.preferences ? Cost::kRide : settings.cost;
    const bool polishes = wants_polish(settings, cost, hint);
    const Tuning& tuning = take_traffic(task, settings);
    solve({start, goal, task, settings, tuning,
           polishes || (cost == Cost::kRide && settings.improve > 0) ? &ride : nullptr, cost, polishes},
          hint, deadline, result);
  }
  return result;
}

const Tuning& Engine::take_traffic(Task& task, const Settings& settings) {
  const Tuning& given = tuning_ ? *tuning_ : tuning_of(settings.preset);
  const Tuning& tuning = data_->dynamics.arm ? adapted_tuning_ = for_an_arm(given) : given;
  traffic_ = world_.traffic();
  traffic_.insert(traffic_.end(), others_.begin(), others_.end());
  if (traffic_.empty()) return tuning;
  if (settings.preset == Preset::kPaper)
    throw InputError(
        "preset: paper is the published iDb-RRT, in whose world nothing moves; use the preset fast");
  task.traffic = &traffic_;
  if (!others_.empty()) {
    Checker checker(data_->dynamics);
    checker.join(task.goal, task.goal);
    checker.find_poses();
    task.not_before = checker.clear_from(others_);
    // Another part of a region may be free.
    if (task.has_region() && std::isinf(task.not_before)) task.not_before = 0;
  }
  return adapted_tuning_ = among_traffic(tuning);
}

const RideCost& Engine::ride_for(const std::optional<Preferences>& preferences, int pace) {
  if (!preferences) return data_->at_pace(pace).ride;
  std::optional<RideCost>& ride = rides_[pace];
  if (!ride || ride->preferences != *preferences)
    ride.emplace(data_->at_pace(pace).dynamics, *preferences, data_->dynamics.scales.speed);
  if (!preferences->clearance) ride->clearance = data_->at_pace(pace).ride.clearance;
  return *ride;
}

void Engine::solve(const Query& asked, const Hint& hint, const Deadline& deadline, Result& result) {
  queries_.clear();
  for (int pace = 0; pace < data_->paces(); ++pace) {
    Query& query = queries_.emplace_back(asked);
    query.pace = pace;
    if (query.ride != nullptr) query.ride = &ride_for(query.settings.preferences, pace);
  }
  Incumbent incumbent(asked.settings, deadline.watch, result);
  if (asked.polishes) incumbent.withhold();
  int pace = 0;
  const Status status = find_first(hint, incumbent, deadline, pace);
  const Query& query = queries_[pace];
  Solver& first = solver_for(0, query, incumbent);
  if (result.solved()) {
    if (query.polishes) {
      // A speed zone or failed rounds may have led to a slower pace than the room allows.
      const int roomy =
          pace > 0 && first.guide().exists() ? likeliest_pace(*data_, query.task, first.guide(), false) : 0;
      first.polish(deadline, roomy < pace ? &solver_for(0, queries_[roomy], incumbent) : nullptr);
    }
    improve(query, hint, incumbent, deadline);
  } else if (auto undefined = undefined_start(data_->robot.model(), query.start, scratch_)) {
    result.status = Status::kInvalidStart;
    result.message = *undefined;
  } else {
    result.status = deadline.cancelled() ? Status::kCancelled : status;
    result.message =
        status == Status::kUnreachable
            ? fmt::format("the obstacles leave no gap between the start and {} that the robot fits through",
                          query.task.via.empty() ? "the goal" : "a waypoint, or the goal,")
        : hint.rough != nullptr ? "the optimiser found no valid trajectory near the guess"
                                : first.progress();
  }
  for (Seat& seat : seats_) {
    if (seat.in_query) seat.solver->add_work(result.stats);
  }
  result.trace = std::move(first.trace());
}

Solver& Engine::solver_for(int thread, const Query& query, Incumbent& incumbent) {
  auto& [solver, has_verifier, in_query] = seats_[thread * data_->paces() + query.pace];
  if (!solver) solver.emplace(data_->at_pace(query.pace), query.tuning.repair);
  if (!has_verifier) solver->set_verifier(world_.verifier(), others_);
  if (!in_query) solver->begin(query, thread, incumbent);
  has_verifier = in_query = true;
  return *solver;
}

template <class Work>
void Engine::race(int threads, Deadline deadline, const Work& work) {
  if (threads == 1) return work(0, deadline);
  seats_.resize(std::max(count_of(seats_), threads * data_->paces()));
  std::atomic<bool> over = false;
  deadline.beaten = &over;
  run_on_threads(threads, [&](int thread) {
    try {
      if (!deadline.passed()) work(thread, deadline);
    } catch (...) {
      over = true;
      throw;
    }
    over = true;
  });
}

Status Engine::find_first(const Hint& hint, Incumbent& incumbent, Deadline deadline, int& pace) {
  const Query& query = queries_[0];
  const auto solver_at = [&](int at) -> Solver& { return solver_for(0, queries_[at], incumbent); };
  const int paces = query.settings.preset == Preset::kPaper ? 1 : data_->paces();
  const Trajectory* given = hint.old != nullptr ? hint.old : hint.rough;
  pace = given != nullptr ? std::min(pace_of(*data_, *given), paces - 1) : paces - 1;
  if (solver_at(pace).stay() || (hint.old != nullptr && solver_at(pace).reuse(*hint.old, deadline)))
    return Status::kSolved;
  if (hint.rough != nullptr) {
    for (int tries = 0; tries < paces; ++tries, pace = (pace + 1) % paces) {
      if (solver_at(pace).repair(*hint.rough, deadline)) return Status::kSolved;
    }
    return deadline.passed() ? Status::kTimedOut : Status::kRepairFailed;
  }
  if (std::isinf(query.task.not_before)) return Status::kUnreachable;
  if (paces > 1) {
    // The slowest pace has the finest guide.
    if (!solver_at(paces - 1).draw_guide(deadline)) return Status::kUnreachable;
    pace = likeliest_pace(*data_, query.task, solver_at(paces - 1).guide());
    solver_at(pace).adopt_guide(solver_at(paces - 1));
  }
  // Most queries end in the first round, sooner than threads would start.
  PaceSchedule schedule(paces, pace);
  std::atomic<int> solved_at = pace;
  std::atomic<Status> outcome = run_rounds(0, schedule, incumbent, deadline, 1, solved_at);
  if (outcome != Status::kTimedOut || deadline.passed()) return outcome;
  const int rounds = (hint.most_rounds > 0 ? hint.most_rounds : std::numeric_limits<int>::max()) - 1;
  if (undefined_start(data_->robot.model(), query.start, scratch_)) return Status::kInvalidStart;
  race(query.settings.threads, deadline, [&](int thread, const Deadline& until) {
    PaceSchedule own = schedule;
    const Status status = run_rounds(thread, own, incumbent, until, rounds, solved_at);
    if (status != Status::kTimedOut) outcome = status;
  });
  pace = solved_at;
  return outcome;
}

Status Engine::run_rounds(int thread, PaceSchedule& schedule, Incumbent& incumbent, const Deadline& deadline,
                          int rounds, std::atomic<int>& pace) {
  for (int round = 0; round < rounds && !deadline.passed(); ++round) {
    const int next = schedule.next();
    Solver& solver = solver_for(thread, queries_[next], incumbent);
    const Status status = solver.next_round(schedule.rounds() + 1, deadline);
    if (status == Status::kSolved) pace = next;
    if (status != Status::kTimedOut) return status;
    schedule.update(next, solver.work());
  }
  return Status::kTimedOut;
}

void Engine::improve(const Query& query, const Hint& hint, Incumbent& incumbent, Deadline deadline) {
  const Settings& settings = query.settings;
  if (settings.improve > 0) deadline.seconds = deadline.watch.seconds() + settings.improve;
  // A first solution knows nothing of effort, so whoever asks for that cost gets one optimisation at least.
  if (settings.improve > 0 || settings.cost == Cost::kEffort)
    solver_for(0, query, incumbent).refine(deadline);
  if (settings.improve > 0 && hint.rough == nullptr) {
    race(settings.threads, deadline,
         [&](int thread, const Deadline& until) { solver_for(thread, query, incumbent).improve(until); });
  }
}

}  // namespace kinostitch
