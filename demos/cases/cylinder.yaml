title: Cylinder at Mach 3
description: A bow shock stands 0.7 radii ahead of the nose, where the pressure is 12.06 times the stream's. It has not quite settled at the end, and its wake never does, so it draws a warning.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400, 320], lower: [-3, -4], upper: [7, 4] }
freestream: { mach: 3 }
bodies: [{ shape: circle, center: [0, 0], radius: 1 }]
time: { end: 8 }
