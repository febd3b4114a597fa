# The wave of Haurwitz, as in Kreiss and Oliger (1972), section 6, with the usual four waves and a height in balance.
title: A Rossby-Haurwitz wave
description: Four highs and lows drift eastward round the rotating Earth for five days, and keep their shape.
equation: { name: shallow-water, g: 9.80616, coriolis: 2 * spin * sin(lat) }
grid: { cells: [144, 72], geometry: sphere, radius: 6.37122e6, poles: filtered }
define:
  lon: x * pi / 180
  lat: y * pi / 180
  a: 6.37122e6
  spin: 7.292e-5
  n: 4 # waves round the Earth
  K: 7.848e-6 # both the wave's strength and the angular speed of the wind that it rides on
  c: cos(lat)
  A: K / 2 * (2 * spin + K) * c^2 + K^2 / 4 * c^(2 * n - 2) * ((n + 1) * c^4 + (2 * n^2 - n - 2) * c^2 - 2 * n^2)
  B: 2 * (spin + K) * K / ((n + 1) * (n + 2)) * c^n * (n^2 + 2 * n + 2 - (n + 1)^2 * c^2)
  C: K^2 / 4 * c^(2 * n) * ((n + 1) * c^2 - n - 2)
initial:
  h: 8000 + a^2 / 9.80616 * (A + B * cos(n * lon) + C * cos(2 * n * lon))
  u: a * K * (c + c^(n - 1) * (n * sin(lat)^2 - c^2) * cos(n * lon))
  v: -a * K * n * c^(n - 1) * sin(lat) * sin(n * lon)
scheme: { name: leapfrog, order: 4 }
time: { end: 5 * 86400 }
output: { fields: [h, u, v, vorticity] }
