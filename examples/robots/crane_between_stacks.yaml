name: Carry a load between stacks, and set it down without swing
environment:
  min: [0, 0]
  max: [20, 10]
  obstacles:
    - {type: box, center: [6, 3.5], size: [2, 7]}
    - {type: box, center: [11, 6.5], size: [2, 7]}
    - {type: box, center: [16, 2], size: [1.5, 4]}
    - {type: box, center: [18.8, 2], size: [1.5, 4]}
robots:
  - type: crane
    start: [2, 2, 0, 0, 0, 0, 0, 0]
    goal: [17.4, 1, 0, 0, 0, 0, 0, 0]
