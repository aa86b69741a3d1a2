name: Four robots at a crossing
separation: 0.05
environment:
  min: [0, 0]
  max: [8, 8]
  obstacles:
    - {type: box, center: [1.5, 1.5], size: [3.2, 3.2]}
    - {type: box, center: [6.5, 1.5], size: [3.2, 3.2]}
    - {type: box, center: [1.5, 6.5], size: [3.2, 3.2]}
    - {type: box, center: [6.5, 6.5], size: [3.2, 3.2]}
robots:
  - {type: unicycle1_v0, start: [0.5, 4, 0], goal: [7.5, 4, 0]}
  - {type: unicycle2_v0, start: [7.5, 4, 3.14, 0, 0], goal: [0.5, 4, 3.14, 0, 0]}
  - {type: car1_v0, start: [4, 1, 1.57, 1.57], goal: [4, 7.5, 1.57, 1.57]}
  - {type: integrator2_2d_v0, start: [4, 7.5, 0, 0], goal: [4, 0.5, 0, 0]}
