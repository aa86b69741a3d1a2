environment:
  min: [0, 0]
  max: [6, 4]
  margin: 0.02
  obstacles:
    - {type: box, center: [5, 2], size: [0.8, 0.4], angle: 0.3, velocity: [-0.5, 0]}
    - {type: sphere, size: [0.3], path: [[-1, 2, 0], [4, 2, 2], [9, 2, 5]]}
    - type: box
      size: [1.2, 0.1]
      path:
        - [0, 4, 1, 0]
        - [6.5, 4, 1, 1.57]
robots:
  - type: unicycle2_v0
    start: [0.5, 1, 0, 0.51, 0]
    recover_within: 1
    via: [{state: [3, 3, null, null, null], tolerance: [0.25, 0.25, 0, 0, 0]}]
    goal: [5.5, 3, 0, 0, 0]
