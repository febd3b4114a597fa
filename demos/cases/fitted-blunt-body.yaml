# After Lapidus (1967), who does not list his body. This one is a circular cylinder.
title: A blunt body at Mach 6, on a fitted grid
description: The bow shock stands 0.44 radii ahead of the nose, where the pressure is 46.8.
equation: { name: euler, gamma: 1.4 }
define:
  angle: pi / 2 * y # in the map, x runs from the far side to the body, and y round the body
grid:
  cells: [48, 64]
  map: { x: -(1.7 - 0.7 * x) * cos(angle), y: (3 - 2 * x) * sin(angle) }
initial: { rho: 1.4, u: 6, p: 1 }
boundaries:
  x: [{ type: inflow, rho: 1.4, u: 6, p: 1 }, wall]
  y: [wall, outflow]
time: { end: 3 }
output: { fields: [mach] }
