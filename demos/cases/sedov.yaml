title: Sedov's blast wave
description: One hot cell drives a circular shock to r = 0.32. The grid holds a quarter of it.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [160, 160], upper: [0.5, 0.5] }
initial: { rho: 1, p: 'x < dx && y < dy ? 0.4 * 0.25 / (dx * dy) : 1e-5' }
boundaries: [wall, outflow]
time: { end: 0.1 }
exact: { name: sedov, energy: 1, rho: 1, center: [0, 0] }
