# Shu and Osher (1989).
title: A shock meets a density wave
description: A Mach 3 shock compresses a sine wave into short waves that a diffusive scheme would lose.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [800], lower: [-5], upper: [5] }
initial:
  rho: 'x < -4 ? 3.857143 : 1 + 0.2 * sin(5 * x)'
  u: 'x < -4 ? 2.629369 : 0'
  p: 'x < -4 ? 10.33333 : 1'
time: { end: 1.8 }
