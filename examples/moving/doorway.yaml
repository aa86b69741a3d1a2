name: Let a trolley through the door first
environment:
  min: [0, 0]
  max: [12, 5]
  margin: 0.05
  obstacles:
    - {type: box, center: [6, 0.75], size: [1.5, 2.1]}  # the wall, with a door between its halves
    - {type: box, center: [6, 4.25], size: [1.5, 2.1]}
    # A trolley comes through the door and turns away. Each row is a time, x, y and an angle.
    - type: box
      size: [1.4, 0.9]
      path: [[0, 10.5, 2.5, 0], [7, 4.2, 2.5, 0], [9, 3.6, 3.3, -1.57], [10, 3.6, 4.2, -1.57]]
    # A person walks up the far room, at 0.3 m/s.
    - {type: sphere, center: [8.5, -1], size: [0.3], velocity: [0, 0.3]}
robots:
  - {type: ../amr.yaml, start: [1, 1, 0, 0, 0], goal: [11, 4, 0, 0, 0]}
