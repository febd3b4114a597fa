title: A cone carried once round
description: After one turn of a rigid rotation, the cone should be where and as it was.
equation: { name: advection, velocity: [-y, x] }
define:
  cone: 'max(0, 1 - hypot(x - 0.5 * cos(t), y - 0.5 * sin(t)) / 0.3)'
grid: { cells: [128, 128], lower: [-1, -1], upper: [1, 1] }
initial: { q: cone }
boundaries: { type: inflow, q: 0 }
time: { end: 2 * pi }
exact: { q: cone }
