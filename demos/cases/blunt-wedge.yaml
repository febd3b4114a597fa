# Abarbanel (1977), section 5, which sets freestream.mach to 2, 2.5, 3, 3.5 and 4.
title: Blunted 13 degree wedge
description: The surface pressure falls from the pitot value at the nose, and drops again at the shoulder.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [240, 200], lower: [-2, 0], upper: [10, 10] }
freestream: { mach: 3 }
boundaries: { y: [wall, freestream] }
bodies: [{ shape: wedge, halfAngle: 13, nose: 1, radius: 2.5 }]
time: { end: 22 }
