# Liska and Wendroff (1998), section 3.1.
title: 2D Riemann problem, configuration 6
description: Four slip lines wind into a clockwise spiral round a thin core.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400, 400], lower: [0, 0], upper: [1, 1] }
initial:
  rho: 'y < 0.5 ? (x < 0.5 ? 1 : 3) : (x < 0.5 ? 2 : 1)'
  u: 'y < 0.5 ? -0.75 : 0.75'
  v: 'x < 0.5 ? 0.5 : -0.5'
  p: 1
time: { end: 0.3 }
