title: Kelvin-Helmholtz instability
description: A dense stream slides through a light one, and its edges roll up. The dye marks the stream.
equation: { name: euler, gamma: 1.4, tracers: [dye] }
define:
  stream: '(tanh((y - 0.25) / 0.01) - tanh((y - 0.75) / 0.01)) / 2'
grid: { cells: [256, 256] }
initial: { rho: 1 + stream, u: stream - 0.5, v: 0.01 * sin(4 * pi * x), p: 2.5, dye: stream }
boundaries: periodic
time: { end: 1.5 }
output: { fields: [rho, dye, vorticity] }
