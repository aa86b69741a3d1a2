#include "kinostitch/planner.hpp"

#include "planner/engine.hpp"
#include "planner/requirements.hpp"
#include "support/cache_home.hpp"
#include "verify/validate.hpp"

namespace kinostitch {

struct Planner::Parts : Engine {
  using Engine::Engine;
};

std::filesystem::path default_cache_directory() { return cache_home(); }

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is public, and a Robot is a handle
Planner::Planner(Robot robot, const PrimitiveSource& source)
    : parts_(std::make_unique<Parts>(std::move(robot), source)) {}

Planner::Planner(const Planner& other) : parts_(std::make_unique<Parts>(*other.parts_)) {}

Planner::Planner(Planner&& other) noexcept = default;

Planner& Planner::operator=(Planner other) noexcept {
  parts_.swap(other.parts_);
  return *this;
}

Planner::~Planner() = default;

void Planner::set_environment(Environment environment) { parts_->set_environment(std::move(environment)); }

void Planner::patch_map(const Grid::Cell& first, const Grid::Cell& counts,
                        std::span<const std::uint8_t> blocked) {
  parts_->world().patch_map(first, counts, blocked);
}

Result Planner::plan(const State& start, const Goal& goal, const Settings& settings) {
  return parts_->answer(start, goal, settings);
}

Result Planner::repair(const State& start, const Goal& goal, const Trajectory& guess,
                       const Settings& settings) {
  validate_guess(robot().model(), guess);
  return parts_->answer(start, goal, settings, {.rough = &guess, .old = nullptr});
}

Result Planner::replan(const State& start, const Goal& goal, const Trajectory& old,
                       const Settings& settings) {
  validate_trajectory(robot().model(), old);
  validate_guess(robot().model(), old);
  return parts_->answer(start, goal, settings, {.rough = nullptr, .old = &old});
}

const Robot& Planner::robot() const { return parts_->data().robot; }

std::vector<Trajectory> Planner::primitives() const { return parts_->data().stored_trajectories(); }

Result plan(const Problem& problem, const Settings& settings) {
  validate_problem(problem);
  validate_settings(problem.robot.model(), settings);
  Planner planner(problem.robot);
  planner.set_environment(problem.environment);
  Settings complete = settings;
  if (complete.recover_within == 0) complete.recover_within = problem.recover_within;
  if (!complete.preferences) complete.preferences = problem.preferences;
  return planner.plan(problem.start, problem.goal, complete);
}

}  // namespace kinostitch
