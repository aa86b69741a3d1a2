name: Through a workshop and in between two pallets
environment:
  map: maps/workshop.yaml  # a ROS map, which also gives the bounds
robots:
  - type: amr  # amr.yaml, beside this file
    # x, y, heading, speed, turn rate
    start: [1, 1, 0, 0, 0]
    goal: [12.3, 0.8, -1.5708, 0, 0]
