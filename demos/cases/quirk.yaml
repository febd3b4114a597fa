# Quirk (1994).
title: Mach 6 shock in a duct
description: Every other row starts 0.1% denser. The shock must stay plane, and not break into stripes.
equation: { name: euler, gamma: 1.4 }
define:
  behind: 'x < 20'
  ripple: '1 + 1e-3 * sin(pi * y)'
grid: { cells: [800, 20], lower: [0, 0], upper: [800, 20] }
initial:
  rho: 'behind ? 1.4 * 216 / 41 : 1.4 * ripple'
  u: 'behind ? 175 / 36 : 0'
  p: 'behind ? 251 / 6 : 1'
boundaries:
  x: [{ type: inflow, rho: 1.4 * 216 / 41, u: 175 / 36, p: 251 / 6 }, outflow]
  y: wall
time: { end: 100 }
