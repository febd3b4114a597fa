title: Three cylinders at Mach 2.2
description: The leader's wake runs into the bow shock of the other two, and breaks up into vortices. The forces swing with them, and draw a warning.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [960, 450], lower: [-3.6, -4.5], upper: [15.6, 4.5] }
freestream: { mach: 2.2 }
bodies:
  - { shape: circle, radius: 1 }
  - { shape: circle, center: [5, 2.1], radius: 0.45 }
  - { shape: circle, center: [7.4, -1.9], radius: 0.6 }
time: { end: 13 }
