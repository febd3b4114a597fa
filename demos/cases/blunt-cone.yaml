# Abarbanel (1977), section 5, which sets freestream.mach to 2, 2.5, 3, 3.5 and 4.
title: Blunted 13 degree cone
description: The shock lies much closer than the wedge's, and the surface pressure dips behind the nose before it recovers.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [330, 210], lower: [-1, 0], upper: [10, 7], geometry: axisymmetric }
freestream: { mach: 3 }
bodies: [{ shape: cone, halfAngle: 13, nose: 1, radius: 2.5 }]
time: { end: 8 }
