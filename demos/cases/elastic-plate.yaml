# Gottlieb and Turkel (1974), section 5, on four times as many cells a side. y = 0 is the middle of the plate.
title: Lamb wave in an elastic plate
description: A symmetric mode runs along a plate with free faces. After four periods it is back where it began.
define:
  density: 0.175
  lambda: 0.3
  mu: 0.2
  # The third root of the Rayleigh-Lamb equation: at this speed the mode puts no normal stress on the face y = 1.
  speed: 1.69751447655069
  k: 2*pi
  omega: k*speed
  # The pressure wave decays away from the face, and the shear wave crosses the plate.
  a: k*sqrt(1 - speed^2*density/(lambda + 2*mu))
  b: k*sqrt(speed^2*density/mu - 1)
  pressure: 1/(k*sinh(a))
  shear: 2*a/((b^2 - k^2)*sin(b))
  along: pressure*k*cosh(a*y) + shear*b*cos(b*y)
  stretch: pressure*a^2*cosh(a*y) + shear*k*b*cos(b*y)
  phase: k*x - omega*t
equation: { name: elasticity, density: 0.175, lambda: 0.3, mu: 0.2 }
grid: { cells: [64, 64], lower: [0, 0], upper: [1, 1] }
initial: &mode
  u: along*cos(phase)
  v: (pressure*a*sinh(a*y) + shear*k*sin(b*y))*sin(phase)
  sxx: (lambda*stretch - (lambda + 2*mu)*k*along)*cos(phase)/omega
  sxy: mu*(shear*(b^2 - k^2)*sin(b*y) - 2*pressure*a*k*sinh(a*y))*sin(phase)/omega
  syy: ((lambda + 2*mu)*stretch - lambda*k*along)*cos(phase)/omega
exact: *mode
boundaries: { x: periodic, y: [wall, free-surface] }
time: { end: 4/1.69751447655069 }
