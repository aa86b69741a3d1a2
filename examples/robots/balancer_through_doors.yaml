name: Through two doors, and turn to face back
environment:
  min: [0, 0]
  max: [10, 6]
  obstacles:
    - {type: box, center: [3, 1.9], size: [0.15, 4.2]}
    - {type: box, center: [3, 5.7], size: [0.15, 1.6]}
    - {type: box, center: [6.5, 0.2], size: [0.15, 1.2]}
    - {type: box, center: [6.5, 4.1], size: [0.15, 4.8]}
robots:
  - type: balancer
    start: [1, 1, 0, 0, 0, 0, 0]
    goal: [9, 5, -1.5708, 0, 0, 0, 0]
