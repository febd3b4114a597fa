# Bureš and Liska (2005), table 6.1, problem 6.
title: A slow contact, on a moving mesh
description: The mesh carries the jump to x = 0.7, with no more smearing than if it stood still.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], moving: true }
initial: { rho: 'x < 0.5 ? 1.4 : 1', u: 0.1, p: 1 }
time: { end: 2 }
exact: riemann
