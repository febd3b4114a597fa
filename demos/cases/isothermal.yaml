title: A system of your own
description: A dense disc of isothermal gas expands in a box, and its shock reflects from the walls.
equation:
  name: custom
  variables: [rho, mx, my]
  let: { u: mx / rho, v: my / rho, p: c^2 * rho }
  flux:
    x: [mx, mx * u + p, my * u]
    y: [my, mx * v, my * v + p]
  speed: { x: abs(u) + c, y: abs(v) + c }
  positive: [rho]
  mirror: { x: [mx], y: [my] }
define: { c: 1 }
grid: { cells: [200, 200], lower: [-1, -1], upper: [1, 1] }
initial: { rho: 'hypot(x - 0.2, y) < 0.3 ? 8 : 1', mx: 0, my: 0 }
boundaries: wall
time: { end: 0.7 }
