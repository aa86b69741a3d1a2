// Whether a fleet's problem is well-formed, and whether its starts and goals leave each other room.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kinostitch/fleet.hpp"
#include "verify/fleet_verifier.hpp"

namespace kinostitch {

// Each throws InputError, as those of validate.hpp do.

void validate_fleet(const FleetProblem& problem);
/// That there is one for each robot, and that it fits that robot.
void validate_trajectories(const FleetProblem& problem, const std::vector<Trajectory>& trajectories);

struct CrowdedEnds {
  /// For starts, or for goals.
  Status status = Status::kInvalidStart;
  std::vector<std::size_t> robots;
  std::string message;
};

/// The first two robots of a well-formed problem whose starts, or else whose goals, are too close. Regions
/// are refused only when that is certain.
[[nodiscard]] std::optional<CrowdedEnds> crowded_ends(const FleetProblem& problem, FleetVerifier& verifier);

}  // namespace kinostitch
