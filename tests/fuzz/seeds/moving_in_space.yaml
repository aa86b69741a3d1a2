separation: 0.05
environment:
  min: [0, 0, 0]
  max: [4, 4, 2]
  obstacles:
    - {type: cylinder, center: [2, 0, 1], size: [0.2, 1], orientation: [0.6, 0, 0, 0.8], velocity: [0, 0.4, 0]}
    - {type: box, size: [0.6, 0.2, 0.4], path: [[0, 2, 3, 0, 0], [5, 2, 2, 1.5, 3]]}
robots:
  - {type: integrator2_3d_v0, start: [0.5, 2, 1, 0, 0, 0], goal: [3.5, 2, 1, 0, 0, 0]}
  - {type: integrator2_3d_v0, start: [3.5, 2, 1, 0, 0, 0], goal: [0.5, 2, 1, null, null, null]}
