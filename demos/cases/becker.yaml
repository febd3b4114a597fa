title: Becker's viscous shock
description: Seen closely, a shock is a smooth front. This one doubles the density, and runs left without changing its shape.
equation: { name: navier-stokes, viscosity: 0.05, prandtl: 3/4 }
define: # For a density ratio of 2, the profile is the root of a quadratic.
  ahead: sqrt(3.5) # the speed at which gas enters the shock
  thickness: 14 / 9 * 0.05 / ahead
  rise: exp((x - 0.25 + 0.5 * t) / thickness) / 2
  through: ahead / 2 * (1 + 2 / (2 + rise + sqrt(rise * (4 + rise))))
  density: ahead / through
  pressure: density * (1 + (ahead^2 - through^2) / 7)
grid: { cells: 200, lower: -1, upper: 1 }
initial: { rho: density, u: through - 0.5, p: pressure }
boundaries: { type: dirichlet, rho: density, u: through - 0.5, p: pressure }
time: { end: 0.5 }
exact: { name: becker, mach: sqrt(2.5), at: 0.25, speed: -0.5 }
