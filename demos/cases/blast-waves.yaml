# Woodward and Colella (1984).
title: Interacting blast waves
description: Two strong shocks reflect and collide. The density peaks near x = 0.78.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [800] }
initial: { rho: 1, p: 'x < 0.1 ? 1000 : x < 0.9 ? 0.01 : 100' }
boundaries: wall
time: { end: 0.038 }
