# The planner for several robots. It is an algorithm, so it belongs to the core.

kinostitch_sources(fleet_sources fleet)
target_sources(kinostitch_core PRIVATE ${fleet_sources})
