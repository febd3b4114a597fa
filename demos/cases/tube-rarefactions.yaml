# Bureš and Liska (2005), table 6.1, problem 2.
title: Two rarefactions
description: The gas parts, and leaves a near vacuum in the middle.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400] }
initial: { rho: 1, u: 'x < 0.5 ? -2 : 2', p: 0.4 }
time: { end: 0.15 }
exact: riemann
