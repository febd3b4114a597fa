# Bureš and Liska (2005), table 6.1, problem 5.
title: A standing contact, on a moving mesh
description: Lax-Wendroff alone keeps the jump exactly. The switch takes it for a shock, and smears it a little.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], moving: true }
initial: { rho: 'x < 0.5 ? 1.4 : 1', u: 0, p: 1 }
time: { end: 2 }
exact: riemann
