title: A flooded valley
description: A shower falls on wooded hills, and a flood comes down the river and spreads over the meadows.
define:
  inflow: { series: [[0, 20], [300, 100], [900, 900], [2400, 600], [7200, 40]], beyond: hold } # m^3/s
  rain: { series: [[0, 15], [300, 40], [600, 10], [900, 0]], between: steps, beyond: 0 } # mm/h
  floor: 1000 + 220 * sin(x / 680) # where the valley runs
  river: floor + 110 * sin(x / 185)
  away: max(0, abs(y - floor) - 240 - 70 * sin(x / 310 + 1))
  spurs: 1 + 0.25 * sin(x / 130 + sin(y / 400)) + 0.05 * sin(x / 57 - y / 83)
  hills: 0.2 * away * tanh(away / 120) * spurs
  meadow: 0.002 * (3200 - x) + 0.004 * abs(y - floor) + 0.5 * sin(x / 90) * sin(y / 70)
equation:
  name: shallow-water
  bed: 200 + meadow + hills - 2.5 * exp(-((y - river) / 45)^2)
  manning: 'abs(y - river) < 45 ? 0.03 : away > 0 ? 0.1 : 0.045'
  source: { h: rain / 3.6e6 }
grid: { cells: [144, 90], upper: [3200, 2000] }
initial: { h: 'max(0, 2.5 * exp(-((y - river) / 45)^2) - 1.8)' }
boundaries: { x: [{ type: discharge, Q: inflow }, outflow], y: wall }
measure: { max: h, arrival: { h: 0.3 }, probes: { bridge: [1600, 1233] } }
time: { end: 2700 }
output: { fields: [h, surface] }
