title: Couette flow
description: A wall slides at Mach 2.5 over an insulated one. Friction heats the gas, which makes it more viscous and bends the profile.
equation: { name: navier-stokes, viscosity: { law: sutherland, mu: 0.05, T: 1, S: 0.4 } }
grid: { cells: [32, 32] }
initial: { rho: 1, p: 1 }
boundaries:
  x: periodic
  y: [no-slip, { type: no-slip, u: 3, T: 1 }]
time: { end: 60 }
exact: couette
output: { fields: [T, u] }
