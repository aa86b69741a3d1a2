name: Drive round an island and back into a bay
environment:
  min: [0, 0]
  max: [26, 18]
  margin: 0.1
  obstacles:
    - {type: box, center: [13, -0.25], size: [26, 0.5]}  # the wall behind the bays
    - {type: box, center: [9.5, 2.6], size: [1.8, 4.3]}  # parked cars
    - {type: box, center: [12.2, 2.5], size: [1.7, 4.0]}
    - {type: box, center: [18, 2.7], size: [1.9, 4.5], angle: -0.04}
    - {type: box, center: [20.8, 2.5], size: [1.7, 4.0]}
    - {type: box, center: [6.5, 13], size: [13, 1.5]}    # the island
    - {type: cylinder, center: [13, 13], size: [0.75, 1]}
robots:
  - type: hatchback  # hatchback.yaml, beside this file
    # x, y, heading, speed, steering
    start: [3, 16, 0, 0, 0]
    goal: [15.1, 1.4, 1.5708, 0, 0]
