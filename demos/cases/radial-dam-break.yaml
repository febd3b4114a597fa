title: Radial dam break
description: A ring-shaped bore leaves through the lower sides, and reflects from the upper two.
equation: { name: shallow-water, g: 1 }
grid: { cells: [150, 150], lower: [-2.5, -2.5], upper: [2.5, 2.5] }
initial: { h: 'hypot(x, y) <= 0.5 ? 2 : 1' }
boundaries: [outflow, wall]
time: { end: 2.5 }
