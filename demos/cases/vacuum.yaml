title: A vacuum forms
description: The gas parts faster than it can expand, and the middle empties.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400] }
initial: { rho: 1, u: 'x < 0.5 ? -4 : 4', p: 0.4 }
time: { end: 0.08 }
exact: riemann
