title: Saltzman's skewed mesh
description: A piston drives a plane shock of density 4 through a mesh that is askew to it. The shock should stay plane.
equation: { name: euler, gamma: 5/3 }
define: { behind: x < 4 / 3 * t }
grid: { cells: [100, 10], upper: [1, 0.1], map: { x: x + (0.1 - y) * sin(pi * x) }, moving: true }
initial: { rho: 1, p: 1e-6 }
boundaries: { x: [{ type: piston, u: 1 }, wall], y: wall }
scheme: { name: hybrid, switch: constant, averaging: inverse }
time: { end: 0.6 }
exact: { rho: 'behind ? 4 : 1', u: 'behind ? 1 : 0', v: 0, p: 'behind ? 4 / 3 : 0' }
