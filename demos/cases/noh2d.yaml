# Liska and Wendroff (1998), section 3.1.
title: Noh's problem in 2D
description: Gas with no pressure falls to the origin. A circular shock of density 16 runs out at speed 1/3. In f32 the cold gas draws a warning, as its pressure is below rounding.
equation: { name: euler, gamma: 5/3 }
define: { r: 'hypot(x, y)' }
grid: { cells: [200, 200] }
initial: { rho: 1, u: -x / r, v: -y / r, p: 0 }
boundaries:
  x: [wall, &far { type: dirichlet, rho: 1 + t / r, u: -x / r, v: -y / r, p: 0 }]
  y: [wall, *far]
time: { end: 1 }
exact: noh
