name: Carry a ball over the wall
environment:
  obstacles:
    - {type: box, center: [0, 0.25, -0.025], size: [1.4, 1, 0.05]}  # the table
    - {type: box, center: [0, 0.47, 0.2], size: [0.03, 0.5, 0.4]}   # the wall
robots:
  - type: rail_arm
    # The positions of slide, waist, shoulder, elbow, pitch and roll, and then their velocities.
    start: [-0.3, 1.57, 0.8, 1.5, 0.84, 0, 0, 0, 0, 0, 0, 0]
    goal: [0.3, 1.57, 0.8, 1.5, 0.84, 1.57, 0, 0, 0, 0, 0, 0]
