# Bureš and Liska (2005), table 6.1, problem 1.
title: Shock tube with a sonic point, on a moving mesh
description: The nodes follow the gas, so the contact stays within a few cells and the rarefaction spreads them out.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], moving: true }
initial: { rho: 'x < 0.3 ? 1 : 0.125', u: 'x < 0.3 ? 0.75 : 0', p: 'x < 0.3 ? 1 : 0.1' }
time: { end: 0.2 }
exact: riemann
