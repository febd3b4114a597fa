# Bureš and Liska (2005), table 6.1, last problem.
title: Noh's problem in 1D
description: Two cold streams collide, and shocks of density 4 run out at speed 1/3. In f32 the cold gas draws a warning, as its pressure is below rounding.
equation: { name: euler, gamma: 5/3 }
grid: { cells: [400] }
initial: { rho: 1, u: 'x < 0.5 ? 1 : -1', p: 1e-6 }
time: { end: 1 }
exact: riemann
