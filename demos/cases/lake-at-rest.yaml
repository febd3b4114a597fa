title: A lake at rest, with an island and a beach
description: Nothing may move. The velocity shows rounding error only.
equation:
  name: shallow-water
  bed: '1.5 * exp(-((x - 3.5)^2 + (y - 5)^2) / 2) + max(0, 0.4 * (x - 6))'
grid: { cells: [100, 100], upper: [10, 10] }
initial: { h: 'max(0, 1 - bed)' }
boundaries: wall
time: { end: 10 }
exact: { h: 'max(0, 1 - bed)', u: 0, v: 0 }
