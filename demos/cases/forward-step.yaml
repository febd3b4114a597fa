# Woodward and Colella (1984).
title: Forward-facing step at Mach 3
description: The bow shock meets the upper wall in a Mach stem above the step, and reflects down the channel. It is still changing at this customary time, so its forces draw a warning.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [480, 160], upper: [3, 1] }
freestream: { mach: 3, rho: 1.4 }
boundaries: { y: wall }
bodies: [{ shape: box, lower: [0.6, 0], upper: [3, 0.2] }]
time: { end: 4 }
