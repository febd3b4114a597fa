# Liska and Wendroff (1998), section 3.1.
title: 2D Riemann problem, configuration 4
description: Four shocks meet and enclose a lens of dense gas, symmetric about the diagonal.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400, 400], lower: [0, 0], upper: [1, 1] }
initial:
  rho: '(x < 0.5) == (y < 0.5) ? 1.1 : 0.5065'
  u: 'x < 0.5 ? 0.8939 : 0'
  v: 'y < 0.5 ? 0.8939 : 0'
  p: '(x < 0.5) == (y < 0.5) ? 1.1 : 0.35'
time: { end: 0.25 }
