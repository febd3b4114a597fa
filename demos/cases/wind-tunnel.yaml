title: The wind tunnel
description: A bow shock stands off the cylinder, and moves closer as the Mach number rises. It has not quite settled at the end, and its wake never does, so it draws a warning.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [640, 400], lower: [-4, -5], upper: [12, 5] }
freestream: { mach: 2.5, angle: 0 }
bodies: [{ shape: circle, radius: 1 }]
time: { end: 10 }
