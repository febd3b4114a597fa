# Abarbanel (1977), section 5. Two planes of symmetry leave a quarter of the body.
title: Hemisphere-cylinder at Mach 3
description: The bow shock stands 0.2 radii ahead of the nose, and the drag coefficient is about 0.9.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [64, 48, 48], lower: [-0.5, 0, 0], upper: [3.5, 3, 3] }
freestream: { mach: 3 }
boundaries: { y: [wall, freestream], z: [wall, freestream] }
bodies: [{ shape: hemisphere-cylinder, radius: 1 }]
time: { end: 4 }
