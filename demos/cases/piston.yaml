title: A piston drives a shock
description: The piston moves at speed 1 into gas at rest. The shock runs ahead of it at 1.93, and the cells close up behind.
equation: { name: euler, gamma: 1.4 }
define:
  speed: 0.6 + sqrt(0.36 + 1.4) # of the shock, by Rankine and Hugoniot
  behind: x < speed * t
grid: { cells: [400], moving: true }
initial: { rho: 1, p: 1 }
boundaries: [{ type: piston, u: 1 }, wall]
scheme: { name: hybrid, averaging: inverse }
time: { end: 0.4 }
exact: { rho: 'behind ? speed / (speed - 1) : 1', u: 'behind ? 1 : 0', p: 'behind ? 1 + speed : 1' }
