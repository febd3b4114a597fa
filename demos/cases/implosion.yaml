# Turkel, Abarbanel and Gottlieb (1976).
title: Circular implosion
description: A circular shock converges, reaches the centre near t = 0.57, and comes out again.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [300, 300], lower: [-2, -2], upper: [2, 2] }
initial: { rho: 'hypot(x, y) <= 1 ? 1 : 4', p: 'hypot(x, y) <= 1 ? 1 : 4' }
boundaries: wall
time: { end: 0.8 }
