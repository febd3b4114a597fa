# Burstein (1967), section 7.
title: Flat-faced body at Mach 4.3
description: The bow shock of a slab stands about 1.2 half-heights ahead of it, and the gas expands round the corner.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [200, 200], lower: [-2, 0], upper: [3, 5] }
freestream: { mach: 4.3 }
boundaries: { y: [wall, freestream] }
bodies: [{ shape: box, lower: [0, -1], upper: [4, 1] }]
time: { end: 12 }
