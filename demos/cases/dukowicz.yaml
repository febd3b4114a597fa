# Bureš and Liska (2005), figures 6.3 and 6.4.
title: Dukowicz's shock refraction
description: A piston's shock meets denser gas at a slant. It is refracted, and leaves a vortex sheet that shears the mesh.
equation: { name: euler, gamma: 1.4 }
define:
  interface: 1.5 + sqrt(3) * y # at 30 degrees to the x axis
grid:
  cells: [100, 50]
  upper: [2, 1.5]
  map: { x: 'x < 1 ? x * interface : interface + 2 * (x - 1)' }
  moving: true
initial: { rho: 'x < interface ? 1 : 1.5', p: 1 }
boundaries: { x: [{ type: piston, u: 1.48 }, wall], y: wall }
scheme: { name: hybrid, switch: harten }
time: { end: 1.3 }
