# Liska and Wendroff (1998), section 2.
title: Slow flow over a high ridge
description: The ridge dams the flow, and a hydraulic jump forms in its lee.
equation: { name: shallow-water, g: 1, bed: 'max(0, 0.8 * (1 - x^2 / 4))' }
grid: { cells: [1000], lower: [-10], upper: [10] }
initial: { h: 1 - bed, u: 0.6 }
time: { end: 20 }
output: { fields: [surface, froude] }
