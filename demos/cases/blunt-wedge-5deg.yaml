# Abarbanel (1977), section 5.
title: Blunted wedge at 5 degrees
description: The stream comes from below, so the lower side bears the higher pressure and the wedge lifts.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [240, 360], lower: [-2, -9], upper: [10, 9] }
freestream: { mach: 3, angle: 5 }
bodies: [{ shape: wedge, halfAngle: 13, nose: 1, radius: 2.5 }]
time: { end: 18 }
