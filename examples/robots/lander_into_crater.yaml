name: Over a ridge and down into a crater
environment:
  min: [0, 0]
  max: [300, 150]
  obstacles:
    - {type: box, center: [150, -5], size: [320, 10]}
    - {type: box, center: [170, 0], size: [120, 120], angle: 0.7854}
    - {type: box, center: [290, 15], size: [20, 30]}
robots:
  - type: lander
    start: [20, 90, 0, 10, -4, 0, 150]
    goal: [267, 2, 0, 0, -0.5, 0, null]  # with whatever fuel is left
