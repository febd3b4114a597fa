# Liska and Wendroff (1998), section 2.
title: Critical flow over a low ridge
description: A bore runs upstream, the flow speeds up over the crest, and a jump is swept downstream.
equation: { name: shallow-water, g: 1, bed: 'max(0, 0.2 * (1 - x^2 / 4))' }
grid: { cells: [1000], lower: [-10], upper: [10] }
initial: { h: 1 - bed, u: 1 }
time: { end: 20 }
output: { fields: [surface, froude] }
