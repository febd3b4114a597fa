# Woodward and Colella (1984), with the tip of the wedge at the corner of the grid.
title: Double Mach reflection
description: A Mach 10 shock climbs a 30 degree wedge. Two triple points form, and a jet runs along the wall.
equation: { name: euler, gamma: 1.4 }
define:
  behind: 'x < (y + 20 * t) / sqrt(3)'
grid: { cells: [600, 200], upper: [3, 1] }
initial: &shock
  rho: 'behind ? 8 : 1.4'
  u: 'behind ? 8.25 * cos(pi / 6) : 0'
  v: 'behind ? -8.25 * sin(pi / 6) : 0'
  p: 'behind ? 116.5 : 1'
boundaries:
  x: [{ type: inflow, <<: *shock }, outflow]
  y: [wall, { type: dirichlet, <<: *shock }]
time: { end: 0.2 }
