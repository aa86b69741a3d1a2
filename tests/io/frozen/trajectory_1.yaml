kinostitch_format: 1
cost: 0.2
dt: 0.1
stats:
  time_s: 0.004
  search_s: 0.001
  repair_s: 0.002
  seed: 7
  rounds: 2
  expansions: 150
  repair_iterations: 12
  effort: 0.05625
  improvements:
    - {time_s: 0.003, cost: 0.3}
    - {time_s: 0.004, cost: 0.2}
states:
  - [1.0, 2.0, 0.0]
  - [1.05, 2.0, 0.0]
  - [1.075, 2.0, -0.05]
actions:
  - [0.5, 0.0]
  - [0.25, -0.5]
