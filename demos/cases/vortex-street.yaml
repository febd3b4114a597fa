title: A vortex street
description: At a Reynolds number of 150 and Mach 0.3, the boundary layers leave a no-slip cylinder as a row of vortices. The forces swing with them, and draw a warning.
equation: { name: navier-stokes, viscosity: 0.002366 } # the speed, 0.3 * sqrt(1.4), over 150
grid: { cells: [280, 140], lower: [-4, -4], upper: [12, 4] }
freestream: { mach: 0.3 }
# A push behind the cylinder starts the shedding at once.
initial: { rho: 1, u: 0.3 * sqrt(1.4), v: 0.2 * exp(-(x - 1.5)^2 - y^2), p: 1 }
bodies: [{ shape: circle, center: [0, 0], radius: 0.5 }]
time: { end: 100 }
output: { fields: [v, vorticity] }
