# Bureš and Liska (2005), table 6.1, problem 2.
title: Two rarefactions, on a moving mesh
description: The gas parts. The two middle cells grow to span much of the near vacuum.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], moving: true }
initial: { rho: 1, u: 'x < 0.5 ? -2 : 2', p: 0.4 }
time: { end: 0.15 }
exact: riemann
