name: Stop anywhere on a charging pad, facing any way
environment:
  min: [0, 0]
  max: [6, 4]
  obstacles:
    - {type: box, center: [2, 1.3], size: [0.3, 2.8]}
    - {type: box, center: [4, 2.9], size: [2.6, 0.3], angle: 1.2}
    - {type: sphere, center: [4.2, 0.5], size: [0.35]}
robots:
  - type: small_amr  # small_amr.yaml, beside this file
    # x, y, heading, speed, turn rate
    start: [0.6, 0.6, 0, 0, 0]
    goal: [5.4, 3.2, null, 0, 0]
    goal_tolerance: [0.2, 0.2, 0, 0, 0]
