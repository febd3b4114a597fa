title: Sedov's blast wave on a moving mesh
description: One hot cell swells, and sweeps the mesh into a thin shell that reaches r = 1. The mesh holds a quarter of it.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [60, 60], upper: [1.2, 1.2], moving: true }
initial: { rho: 1, p: 'x < dx && y < dy ? 0.4 * 0.245 / (dx * dy) : 1e-6' }
boundaries: [symmetry, wall]
scheme: { name: hybrid, averaging: inverse }
time: { end: 1 }
exact: { name: sedov, energy: 0.98, rho: 1, center: [0, 0] }
