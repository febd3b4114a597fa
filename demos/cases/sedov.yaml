title: Sedov's blast wave
description: One hot cell drives a circular shock to r = 0.32. The grid holds a quarter of it.
equation: { name: euler, gamma: 1.4 }
define:
  width: 0.5 / 160 # of a cell: change it with grid.cells
grid: { cells: [160, 160], upper: [0.5, 0.5] }
initial: { rho: 1, p: 'max(x, y) < width ? 0.4 * 0.25 / width^2 : 1e-5' }
boundaries: [wall, outflow]
time: { end: 0.1 }
exact: { name: sedov, energy: 1, rho: 1, center: [0, 0] }
