title: A nozzle with a shock
description: Gas from a tank goes sonic at the throat, and the back pressure holds a shock at x = 2.099.
equation: { name: euler, gamma: 1.4 }
grid: { cells: 200, upper: 3, area: 1 + 2.2 * (x - 1.5)^2 }
initial: { rho: 1, p: 1 }
boundaries:
  x: [{ type: reservoir, rho: 1, p: 1 }, { type: subsonic-outflow, p: 0.6784 }]
time: { steps: 40000, steady: { tolerance: 2e-5, local: true } }
output: { fields: [mach] }
