# Bureš and Liska (2005), table 6.1, problem 3.
title: A pressure ratio of 100,000, on a moving mesh
description: The cells crowd into the thin, dense shell behind the shock.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], lower: [0.2], upper: [1.2], moving: true } # wide enough to hold the waves to the end
initial: { rho: 1, u: -19.59745, p: 'x < 0.8 ? 1000 : 0.01' }
time: { end: 0.012 }
exact: riemann
