#pragma once

#include "robots/systems/acrobot.hpp"
#include "robots/systems/car2.hpp"
#include "robots/systems/car_with_trailers.hpp"
#include "robots/systems/integrator1.hpp"
#include "robots/systems/integrator2.hpp"
#include "robots/systems/integrator2_3d.hpp"
#include "robots/systems/quad2d.hpp"
#include "robots/systems/quad2d_pole.hpp"
#include "robots/systems/quad3d.hpp"
#include "robots/systems/unicycle1.hpp"
#include "robots/systems/unicycle2.hpp"

namespace kinostitch {

/// Calls `visit.operator()<System>(dynamics)` for each system. A line here makes a system known to robot
/// files and enrols it in the shared tests.
template <class Visit>
void for_each_system(const Visit& visit) {
  visit.template operator()<systems::Unicycle1>("unicycle1");
  visit.template operator()<systems::Unicycle2>("unicycle2");
  visit.template operator()<systems::CarWithTrailers>("car_with_trailers");
  visit.template operator()<systems::Car2>("car2");
  visit.template operator()<systems::Integrator1>("integrator1_2d");
  visit.template operator()<systems::Integrator2>("integrator2_2d");
  visit.template operator()<systems::SpatialIntegrator2>("integrator2_3d");
  visit.template operator()<systems::Acrobot>("acrobot");
  visit.template operator()<systems::Quad2d>("quad2d");
  visit.template operator()<systems::Quad2dPole>("quad2dpole");
  visit.template operator()<systems::Quad3d>("quad3d");
}

}  // namespace kinostitch
