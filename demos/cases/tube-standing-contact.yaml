# Bureš and Liska (2005), table 6.1, problem 5.
title: A standing contact
description: The jump must stay as sharp as it starts.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400] }
initial: { rho: 'x < 0.5 ? 1.4 : 1', u: 0, p: 1 }
time: { end: 2 }
exact: riemann
