title: Gas leaves a wall
description: The gas moves off faster than it can expand, and a vacuum opens at the wall.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400] }
initial: { rho: 1, u: 4, p: 0.4 }
boundaries: { x: [wall, outflow] }
time: { end: 0.15 }
exact: { name: riemann, at: 0, left: { rho: 1, u: -4, p: 0.4 }, right: { rho: 1, u: 4, p: 0.4 } }
