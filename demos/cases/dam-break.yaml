title: Dam break onto a dry bed
description: The water thins parabolically to a front that runs at twice the wave speed.
equation: { name: shallow-water, g: 1 }
grid: { cells: [400], lower: [-1], upper: [1] }
initial: { h: 'x < 0 ? 1 : 0' }
time: { end: 0.4 }
exact: dam-break
