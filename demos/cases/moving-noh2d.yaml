# Bureš and Liska (2005), figure 6.2.
title: Noh's problem on a moving mesh
description: Cold gas falls to the origin and takes the mesh with it. Behind the shock, cells have 1/16 of their area.
equation: { name: euler, gamma: 5/3 }
define: { r: 'hypot(x, y)' }
grid: { cells: [50, 50], upper: [2, 2], moving: true }
initial: { rho: 1, u: -x / r, v: -y / r, p: 0 }
boundaries: [symmetry, outflow]
scheme: { name: hybrid, switch: harten-zwas }
time: { end: 1 }
exact: noh
