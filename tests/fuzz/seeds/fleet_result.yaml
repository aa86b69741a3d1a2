kinostitch_format: 1
result:
  - dt: 0.1
    states: [[1, 1, 0], [1.05, 1, 0], [1.1, 1, 0]]
    actions: [[0.5, 0], [0.5, 0]]
  - states: [[3, 3, 0, 0, 0, 0]]
    actions: []
