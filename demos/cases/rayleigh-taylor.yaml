title: Rayleigh-Taylor instability
description: Heavy gas lies on light gas, and falls into it as a mushroom.
equation: { name: euler, gamma: 1.4, gravity: [0, -0.1] }
define:
  density: 'y > 0 ? 2 : 1'
grid: { cells: [96, 288], lower: [-0.25, -0.75], upper: [0.25, 0.75] }
initial:
  rho: density
  v: -0.0025 * (1 + cos(4 * pi * x)) * (1 + cos(4 * pi * y / 3))
  p: 2.5 - 0.1 * density * y
boundaries: { x: periodic, y: wall }
time: { end: 8.5 }
