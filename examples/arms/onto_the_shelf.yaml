name: Put a ball on the shelf
environment:
  obstacles:
    - {type: box, center: [0, 0.25, -0.025], size: [1.4, 1, 0.05]}    # the table
    - {type: box, center: [0.25, 0.62, 0.3], size: [0.5, 0.26, 0.02]}  # the shelf
    - {type: box, center: [0.25, 0.62, 0.55], size: [0.5, 0.26, 0.02]} # the one above it
robots:
  - type: rail_arm
    start: [-0.3, 1.57, 0.8, 1.5, 0.84, 0, 0, 0, 0, 0, 0, 0]
    goal:
      link: tool
      position: [0.25, 0.6, 0.36]
      orientation: [0.5, -0.5, -0.5, -0.5]  # x, y, z, w: the fingers point along y, side by side
      orientation_tolerance: 0.05
