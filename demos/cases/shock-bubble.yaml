title: A shock hits a light bubble
description: A Mach 2 shock folds a light cylinder of gas into a pair of vortices. The grid holds the upper half.
equation: { name: euler, gamma: 1.4, tracers: [bubble] }
define:
  inside: 'hypot(x - 0.4, y) < 0.2'
  behind: 'x < 0.1'
grid: { cells: [480, 150], upper: [1.6, 0.5] }
initial:
  rho: 'behind ? 1.4 * 8 / 3 : inside ? 0.14 : 1.4'
  u: 'behind ? 1.25 : 0'
  p: 'behind ? 4.5 : 1'
  bubble: inside
boundaries: { x: non-reflecting, y: wall }
time: { end: 0.55 }
output: { fields: [rho, bubble, schlieren] }
