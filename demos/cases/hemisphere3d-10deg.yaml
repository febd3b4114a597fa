# The run that Abarbanel (1977) looks forward to. A plane of symmetry leaves half of the body.
title: Hemisphere-cylinder at 10 degrees
description: The stagnation point moves 10 degrees round the nose, and the shock lies closer on the windward side.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [64, 96, 48], lower: [-0.5, -3, 0], upper: [3.5, 3, 3] }
freestream: { mach: 3, angle: 10 }
boundaries: { z: [wall, freestream] }
bodies: [{ shape: hemisphere-cylinder, radius: 1 }]
time: { end: 2.5 }
