# Ni (1982), in Hirsch (1990).
title: Ni's bump
description: Mach 0.675 in a channel with a circular arc 10% thick. A supersonic pocket ends in a shock at about 0.7 chords.
equation: { name: euler, gamma: 1.4 }
define:
  floor: 'max(sqrt(max(1.3^2 - (x - 0.5)^2, 0)) - 1.2, 0)'
  heat: 1 + 0.2 * 0.675^2
grid: { cells: [96, 32], lower: [-1, 0], upper: [2, 1], map: { y: floor + y * (1 - floor) } }
initial: { rho: 1.4, u: 0.675, p: 1 }
boundaries:
  x: [{ type: reservoir, rho: 1.4 * heat^2.5, p: heat^3.5 }, { type: subsonic-outflow, p: 1 }]
  y: wall
scheme: ni
dissipation: jameson
time: { steps: 20000, steady: { tolerance: 1e-5, local: true, multigrid: 3 } }
output: { fields: [mach] }
