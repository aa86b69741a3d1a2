#include "planner/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "planner/diagnosis.hpp"
#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// The usual guide is quick to draw and easy to follow. This one is nearly the shortest that has the ride's
/// clearance, since the polish keeps the route.
GuideTuning short_guide(const Query& query) {
  const Scales& scales = query.ride->dynamics.scales;
  const RideSearchTuning& tuning = query.tuning.ride_search;
  GuideTuning guide = query.tuning.search.guide;
  guide.first_cell = std::min(0.5, 2 * scales.thickness / scales.size);
  guide.first_cells = tuning.guide_cells;
  guide.comfort = std::min(2.0, (scales.thickness + query.ride->clearance) / scales.size);
  guide.crowding_price = tuning.crowding_price;
  guide.heuristic_weight = tuning.heuristic_weight;
  return guide;
}

/// Calls `work`, and adds the time that it takes to `seconds`.
template <class Work>
bool timed(double& seconds, const Work& work) {
  const Stopwatch watch;
  const bool outcome = work();
  seconds += watch.seconds();
  return outcome;
}

}  // namespace

Solver::Solver(const RobotData& data, const RepairTuning& tuning)
    : data_(data),
      finder_(data),
      feasibility_(data.dynamics, tuning),
      cost_optimiser_(data.dynamics, feasibility_),
      warm_start_(finder_.space(), feasibility_),
      direct_(finder_.space(), feasibility_),
      shunter_(data, feasibility_),
      polisher_(finder_, feasibility_, warm_start_, shunter_) {
  finder_.space().prepare(data.ride);
}

void Solver::begin(const Query& query, int stream, Incumbent& incumbent) {
  query_ = &query;
  incumbent_ = &incumbent;
  random_ = Random(query.settings.seed, stream);
  stream_ = stream;
  schedule_.reset();
  work_ = {};
  work_.expansions = -expansions();
  work_.repair_iterations = -iterations();
  direct_.reset();
  direct_work_ = 0;
  too_slow_ = 0;
  trace_ = {};
  short_guide_ = query.ride != nullptr ? short_guide(query) : query.tuning.search.guide;
  finder_.set_task(query.task, short_guide_);
  polisher_.set_query(query);
  shunter_.set_query(query, short_guide_);
  reshaped_ = true;
  solved_by_.reset();
  feasibility_.set_query(query);
  cost_optimiser_.reset();
}

Schedule Solver::first_schedule() const {
  return {data_, query_->settings, query_->tuning, finder_.guide_length()};
}

RoundPlan Solver::with_ride(RoundPlan plan, int failures) const {
  if (plan.tuning != &query_->tuning || query_->settings.preset == Preset::kPaper) return plan;
  const RideSearchTuning& tuning = query_->tuning.ride_search;
  plan.search.ride = query_->ride;
  plan.search.cost_weight = std::ldexp(tuning.cost_weight, -failures);
  // A way of a manoeuvre or so is not worth turning round for.
  plan.search.face_ahead = failures < tuning.rounds && query_->ride != nullptr &&
                           (query_->ride->reverse > 1 || !query_->ride->has_gears) &&
                           finder_.guide_length() > 1.5;
  return plan;
}

bool Solver::draw_guide(const Deadline& deadline) {
  return timed(work_.search_s, [&] { return finder_.draw(deadline); });
}

Status Solver::next_round(int number, const Deadline& deadline) {
  if (!draw_guide(deadline)) return Status::kUnreachable;
  if (!schedule_) schedule_ = first_schedule();
  RoundPlan plan = with_ride(schedule_->plan(), work_.rounds);
  // A guide knows nothing of dynamics, and may keep leading where the robot can't turn.
  plan.search.guided = work_.rounds < query_->tuning.adaptive.guided_rounds || work_.rounds % 3 != 0;
  const RoundReport report = run_round(number, plan, deadline);
  if (report.outcome == RoundReport::Outcome::kSolved) {
    solved_by_ = plan;
    return Status::kSolved;
  }
  if (report.outcome == RoundReport::Outcome::kWrongDuration) finder_.vary(random_);
  if (attempt_directly(deadline)) return Status::kSolved;
  schedule_->update(report);
  if (query_->ride != nullptr && work_.rounds == query_->tuning.ride_search.rounds)
    finder_.set_guide(query_->tuning.search.guide);
  return Status::kTimedOut;
}

bool Solver::attempt_directly(const Deadline& deadline) {
  const AdaptiveTuning& tuning = query_->tuning.adaptive;
  if (query_->tuning.geometric_schedule || query_->settings.algorithm == Algorithm::kIdbAStar) return false;
  while (direct_work_ < tuning.direct_share * (work() - tuning.direct_after) && !deadline.passed()) {
    const double before = work();
    if (timed(work_.repair_s,
              [&] { return direct_.attempt(finder_.line(), random_, deadline) && deliver(deadline); }))
      return true;
    direct_work_ += std::max(work() - before, tuning.direct_after / 10);
  }
  return false;
}

RoundReport Solver::run_round(int number, const RoundPlan& plan, const Deadline& deadline) {
  using enum RoundReport::Outcome;
  const std::int64_t expansions_before = expansions();
  const std::int64_t iterations_before = iterations();
  RoundReport::Outcome outcome = kSolved;
  if (!search(plan.search, query_->settings.algorithm, deadline)) {
    outcome = kNoPath;
  } else if (!timed(work_.repair_s, [&] { return repair_path(plan, deadline); })) {
    outcome = kRepairFailed;
  }
  if (outcome != kSolved && timed(work_.search_s, [&] { return shunter_.after_failure(random_, deadline); }))
    outcome = kSolved;
  if (outcome == kSolved && !timed(work_.repair_s, [&] { return deliver(deadline); }))
    outcome = kWrongDuration;
  const RoundReport report{
      .thread = stream_,
      .round = number,
      .preset = plan.tuning == &query_->tuning ? query_->settings.preset : Preset::kPaper,
      .delta = plan.search.delta,
      .primitives = finder_.space().round().primitives,
      .nodes = finder_.nodes(),
      .expansions = expansions() - expansions_before,
      .repair_iterations = iterations() - iterations_before,
      .outcome = outcome != kSolved && deadline.passed() ? kInterrupted : outcome};
  incumbent_->report(report);
  return report;
}

bool Solver::search(const Round& round, Algorithm algorithm, const Deadline& deadline) {
  ++work_.rounds;
  const bool found = timed(work_.search_s, [&] { return finder_.find(round, algorithm, random_, deadline); });
  // A round that the deadline cut short shows less than the one before.
  if (query_->settings.trace && std::isinf(incumbent_->cost()) &&
      (found || work_.rounds == 1 || !deadline.passed()))
    finder_.write_trace(found, trace_);
  return found;
}

bool Solver::repair_path(const RoundPlan& plan, const Deadline& deadline) {
  if (query_->polishes && plan.tuning->polish.from_guess && !query_->settings.duration) {
    reshaped_ = !polisher_.optimise_guess(finder_.guess(), deadline);
    if (!reshaped_) return true;
  }
  // The paper's optimiser knows of no waypoints.
  if (!plan.tuning->fddp || !query_->task.via.empty())
    return feasibility_.repair(finder_.guess(), plan.care, deadline);
  if (!fddp_) fddp_.emplace(data_.dynamics);
  fddp_->set_task(query_->task);
  if (!fddp_->solve(finder_.guess(), deadline)) return false;
  fddp_->extract(guess_);
  return feasibility_.accept(guess_);
}

std::int64_t Solver::iterations() {
  return feasibility_.optimiser().iterations() + (fddp_ ? fddp_->iterations() : 0);
}

bool Solver::deliver(const Deadline& deadline) {
  if (const auto duration = query_->settings.duration) {
    best_ = feasibility_.trajectory();
    if (!cost_optimiser_.retime(best_, static_cast<int>(std::lround(*duration / best_.dt)), deadline)) {
      ++too_slow_;
      return false;
    }
  }
  offer();
  return true;
}

double Solver::cost_of(const Trajectory& trajectory) {
  if (query_->cost == Cost::kEffort) return trajectory.effort();
  return query_->cost == Cost::kRide && query_->ride != nullptr ? polisher_.cost(trajectory)
                                                                : trajectory.duration();
}

void Solver::offer() { incumbent_->offer(feasibility_.trajectory(), cost_of(feasibility_.trajectory())); }

void Solver::polish(const Deadline& deadline, Solver* faster) {
  incumbent_->copy_to(best_);
  if (reshaped_) {
    const Stopwatch watch;
    constexpr double kMuchShorter = 0.65;
    polisher_.start(best_);
    polisher_.optimise_while_shrinking(kMuchShorter, deadline);
    // The result of A* does not depend on the seed.
    if (query_->settings.algorithm == Algorithm::kIdbAStar) random_ = Random(0);
    if (solved_by_ && solved_by_->search.ride != nullptr && !query_->settings.duration)
      polisher_.try_other_ways(*solved_by_, random_, deadline);
    best_ = polisher_.best();
    if (faster != nullptr) {
      // The optimiser's steps are in a pace's scales, so only a faster one gets the robot up to speed.
      constexpr double kShorter = 0.95;
      faster->polisher_.start(best_);
      faster->polisher_.optimise_while_shrinking(kShorter, deadline);
      best_ = faster->polisher_.best();
    }
    work_.repair_s += watch.seconds();
  }
  incumbent_->release(best_, cost_of(best_));
}

bool Solver::stay() {
  start_guess(data_.dynamics.model, query_->task.start, guess_);
  return !query_->settings.duration && feasibility_.accept(guess_) && deliver({});
}

bool Solver::repair(const Trajectory& rough, const Deadline& deadline) {
  return timed(work_.repair_s,
               [&] { return warm_start_.repair(query_->task, rough, deadline) && deliver(deadline); });
}

bool Solver::reuse(const Trajectory& old, const Deadline& deadline) {
  return timed(work_.repair_s, [&] {
    const bool reused = warm_start_.reuse(query_->task, old, deadline) && deliver(deadline);
    reshaped_ = !reused || warm_start_.reshaped();
    return reused;
  });
}

void Solver::optimise(const Trajectory& guess, double coarseness, const Deadline& deadline) {
  const int steps = count_of(best_.actions);
  const bool better = timed(work_.repair_s, [&] {
    if (query_->cost == Cost::kRide) {
      // The ride is optimised from a valid trajectory, since it can't tell which jumps the robot could close.
      const bool is_best = &guess == &best_;
      if (!is_best && (query_->settings.duration ||
                       !feasibility_.repair(guess, {.coarseness = 4 * coarseness}, deadline)))
        return false;
      return polisher_.optimise(is_best ? guess : feasibility_.trajectory(), deadline) &&
             feasibility_.accept(polisher_.best());
    }
    return query_->cost == Cost::kTime ? cost_optimiser_.shorten(guess, steps, coarseness, deadline)
                                       : cost_optimiser_.lower_effort(guess, steps, deadline);
  });
  if (better) offer();
  incumbent_->copy_to(best_);
}

void Solver::refine(const Deadline& deadline) {
  incumbent_->copy_to(best_);
  if (query_->cost == Cost::kRide) polisher_.start(best_);
  for (int attempt = 0; attempt < CostOptimiser::kAttempts && !best_.actions.empty(); ++attempt) {
    optimise(best_, query_->tuning.improve.route_coarseness, deadline);
    if (!cost_optimiser_.lost_feasibility()) break;
  }
}

void Solver::improve(const Deadline& deadline) {
  incumbent_->copy_to(best_);
  if (query_->cost == Cost::kRide) polisher_.start(best_);
  const ImproveTuning& tuning = query_->tuning.improve;
  double polished = kInfinity;
  for (int turn = 1; !deadline.passed() && !best_.actions.empty(); ++turn) {
    if (incumbent_->cost() < polished || turn % 8 == 0) {
      optimise(best_, random_.uniform(tuning.finest_polish, tuning.coarsest_polish), deadline);
      polished = incumbent_->cost();
      continue;
    }
    finder_.vary(random_);
    draw_guide(deadline);
    Schedule schedule = first_schedule();
    for (int failures = random_.below(tuning.rounds_drawn_from); failures > 0; --failures) {
      schedule.update(
          {.primitives = schedule.plan().search.primitives, .outcome = RoundReport::Outcome::kRepairFailed});
    }
    Round round = with_ride(schedule.plan(), turn % 2 == 0 ? 0 : query_->tuning.ride_search.rounds).search;
    round.shortest = std::min(round.shortest, best_.duration());
    round.longest = tuning.longest_path * best_.duration();

    if (search(round, Algorithm::kIdbRrtConnect, deadline))
      optimise(finder_.guess(), tuning.route_coarseness, deadline);
  }
}

void Solver::add_work(Stats& stats) {
  stats.search_s += work_.search_s;
  stats.repair_s += work_.repair_s;
  stats.rounds += work_.rounds;
  stats.expansions += work_.expansions + expansions();
  stats.repair_iterations += work_.repair_iterations + iterations();
}

double Solver::work() {
  return work_of({.expansions = work_.expansions + expansions(),
                  .repair_iterations = work_.repair_iterations + iterations()});
}

std::string Solver::progress() const {
  if (too_slow_ > 0)
    return fmt::format("{} trajectories were found, but none could be given the duration asked for",
                       too_slow_);
  if (work_.rounds == 0) return "there was no time for a search";
  if (finder_.paths() > 0) {
    return fmt::format("{} of {} searches found a path with jumps, but none could be repaired; {}",
                       finder_.paths(), work_.rounds, why_repairs_fail(data_.dynamics.model, query_->task));
  }
  const std::optional<std::string> fault = fault_of_equations(data_.dynamics.model, query_->task);
  return fmt::format("{} searches found no path{}", work_.rounds, fault ? "; " + *fault : finder_.furthest());
}

}  // namespace kinostitch
