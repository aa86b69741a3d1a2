"""Moves an arm, read from its URDF, until its tool is between two shelves."""

import kinostitch as ks

arm = ks.load_robot("examples/arms/rail_arm.yaml")  # It names the URDF, and adds limits on acceleration.
table = ks.Obstacle("box", center=[0, 0.25, -0.025], size=[1.4, 1, 0.05])
shelves = [ks.Obstacle("box", center=[0.25, 0.62, z], size=[0.5, 0.26, 0.02]) for z in (0.3, 0.55)]

# A state is the positions of the six joints, and then their velocities.
start = [-0.3, 1.57, 0.8, 1.5, 0.84, 0, 0, 0, 0, 0, 0, 0]
# The goal says only where the tool is to be. The planner chooses the joints' positions.
goal = ks.pose_goal(arm, ks.LinkPose("tool", position=[0.25, 0.6, 0.36]))

result = ks.plan(ks.Problem(arm, ks.Environment(obstacles=[table, *shelves]), start, goal))
trajectory = result.trajectory  # Raises an error if no plan was found.
print(f"After {trajectory.duration:g} s:")
for joint, position in zip(arm.state[:6], trajectory.states[-1]):
    print(f"  {joint.name} is at {position:.3f}")
ks.save_picture("arm.html", result)
