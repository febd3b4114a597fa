# Eilon, Gottlieb and Zwas (1972), equation 24.
title: A scalar law of your own
description: U_t + (U^3/3)_x + (U^5/5)_y = 0, with a smooth exact solution on the boundary.
equation:
  name: custom
  variables: [U]
  flux: { x: U^3 / 3, y: U^5 / 5 }
  speed: { x: U^2, y: U^4 }
define:
  solution: sqrt(2 * (x + y) / (1 + t + sqrt((1 + t)^2 + 4 * t * (x + y))))
grid: { cells: [40, 40], lower: [1, 1], upper: [2, 2] }
initial: { U: solution }
boundaries: { type: dirichlet, U: solution }
time: { end: 0.5 }
exact: { U: solution }
