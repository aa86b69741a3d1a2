name: Two robots swap ends of a corridor with one bay
environment:
  min: [0, 0.3]
  max: [6, 1.6]
  obstacles:
    - {type: box, center: [3, 0], size: [7, 0.6]}
    - {type: box, center: [1.5, 1.3], size: [4, 1]}
    - {type: box, center: [5.6, 1.3], size: [2, 1]}
robots:
  - {type: unicycle1_v0, start: [0.5, 0.55, 0], goal: [5.5, 0.55, 0]}
  - {type: unicycle1_v0, start: [5.5, 0.55, 3.14], goal: [0.5, 0.55, 3.14]}
