title: A tsunami's run-up
description: The sea draws back, and then a wave of 4 m wraps round an island and runs up a bay.
define:
  wave: { series: [[0, 0], [40, -1], [80, -1.2], [120, 1.5], [150, 4], [180, 3], [240, 0]], beyond: hold }
  coast: 2700 + 650 * exp(-((y - 1150) / 380)^2) + 90 * sin(y / 210) # a bay between headlands
  inland: max(0, x - coast)
  hills: 90 * tanh((inland / 900)^2) * (1.1 - exp(-((y - 1150) / 420)^2)) * (1 + 0.25 * sin(x / 110) * sin(y / 140))
  island: 42 * exp(-((x - 1700)^2 + (y - 1650)^2) / 260^2)
equation:
  name: shallow-water
  bed: 40 * tanh((x - coast) / 2600) + hills + island
  manning: 'x > coast ? 0.04 : 0.025'
grid: { cells: [160, 100], upper: [4000, 2500] }
initial: { h: 'max(0, -bed)' }
boundaries: { x: [{ type: level, surface: wave }, wall], y: wall }
measure: { max: [surface, h], probes: { harbour: [3200, 1150], town: [3450, 1150] } }
time: { end: 440 }
output: { fields: [surface, h] }
