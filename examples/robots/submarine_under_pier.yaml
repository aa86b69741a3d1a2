name: Under a pier, over a wreck, and about to stop
environment:
  min: [0, 0, -20]
  max: [100, 50, 0]
  obstacles:
    - {type: box, center: [35, 25, -4], size: [6, 54, 12]}
    - {type: cylinder, center: [35, 15, -10], size: [2, 20]}
    - {type: cylinder, center: [35, 25, -10], size: [2, 20]}
    - {type: cylinder, center: [35, 35, -10], size: [2, 20]}
    - {type: box, center: [65, 25, -15], size: [8, 54, 14]}
robots:
  - type: submarine
    start: [5, 25, -1, 0, 0, 0, 0, 0]
    goal: [82, 35, -10, 3.1416, 0, 0, 0, 0]
