title: Spherical blast in a box
description: A ball at ten times the pressure drives a spherical shock, and leaves a thin, hot core.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [64, 64, 64], lower: [-0.5, -0.5, -0.5], upper: [0.5, 0.5, 0.5] }
initial: { rho: 1, p: 'hypot(x, y, z) < 0.15 ? 10 : 1' }
boundaries: wall
time: { end: 0.15 }
