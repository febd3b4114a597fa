title: NACA 0012 at Mach 1.5
description: A bow shock stands off the round leading edge, and two oblique shocks leave the trailing edge.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400, 320], lower: [-0.5, -1], upper: [2, 1] }
freestream: { mach: 1.5 }
bodies: [{ shape: naca, digits: '0012', angle: 5 }]
time: { end: 8 }
