# The axis of both the flow and the rotation is tilted from the grid's.
title: Steady zonal flow on a sphere
description: A wind in geostrophic balance blows round a tilted axis and over the poles of the grid. Nothing should change.
equation: { name: shallow-water, g: 9.80616, coriolis: 2 * spin * axial }
grid: { cells: [72, 36], geometry: sphere, radius: 6.37122e6 }
define:
  tilt: pi / 4
  lon: x * pi / 180
  lat: y * pi / 180
  a: 6.37122e6
  spin: 7.292e-5
  wind: 2 * pi * a / (12 * 86400)
  axial: sin(lat) * cos(tilt) - cos(lon) * cos(lat) * sin(tilt)
  depth: (2.94e4 - (a * spin * wind + wind^2 / 2) * axial^2) / 9.80616
  east: wind * (cos(lat) * cos(tilt) + cos(lon) * sin(lat) * sin(tilt))
  north: -wind * sin(lon) * sin(tilt)
initial: { h: depth, u: east, v: north }
scheme: { name: leapfrog, order: 4 }
time: { end: 5 * 86400 }
exact: { h: depth, u: east, v: north }
