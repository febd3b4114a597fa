# After van Leer (1977), figure 1, in units of the scale height and the isothermal speed of sound.
title: A shock climbs an atmosphere
description: Here x is the mass below. A piston pushes for a while, and its shock gains speed as the gas thins out above.
equation: { name: lagrangian-euler, gamma: 5/3, gravity: -1 }
grid: { cells: [800], upper: [0.98] }
initial: { rho: 1 - x, p: 1 - x }
boundaries: [{ type: piston, u: 't < 0.5 ? 0.6 : 0' }, { type: pressure, p: 0.02 }]
time: { end: 1.4 }
output: { fields: [u, rho, p] }
