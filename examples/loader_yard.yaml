name: Back away from the gravel and drive up to the truck
environment:
  min: [0, 0]
  max: [30, 22]
  margin: 0.2
  obstacles:
    - {type: sphere, center: [6, 18], size: [3]}       # the gravel
    - {type: box, center: [24, 19], size: [8, 2.5]}    # the truck
    - {type: box, center: [14, 17], size: [0.6, 10]}   # a wall between them
    - {type: box, center: [22, 4], size: [6, 2.5], angle: 0.3}  # a hut
robots:
  - type: loader
    # x, y, heading, bend, speed
    start: [6, 12.2, 1.5708, 0, 0]
    goal: [24, 15, 1.5708, 0, 0]
