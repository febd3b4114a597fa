# Bureš and Liska (2005), table 6.1, problem 4.
title: Two strong shocks collide, on a moving mesh
description: A slow shock, a contact and a fast shock all move right.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], lower: [-0.4], upper: [1.2], moving: true } # wide enough to hold the waves to the end
initial: { rho: 'x < 0.4 ? 5.99924 : 5.99242', u: 'x < 0.4 ? 19.5975 : -6.19633', p: 'x < 0.4 ? 460.894 : 46.095' }
time: { end: 0.035 }
exact: riemann
