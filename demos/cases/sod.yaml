title: Sod's shock tube
description: A rarefaction runs left; a contact and a shock run right.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400], lower: [0], upper: [1] }
initial: { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' }
time: { end: 0.2 }
exact: riemann
