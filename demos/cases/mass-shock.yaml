# Harten and Zwas (1972), section 6.
title: A shock in mass coordinates
description: Here x is mass. The filter takes the ripples from behind a shock with a pressure ratio of 10, and leaves its speed alone.
equation: { name: lagrangian-euler, gamma: 1.4 }
define:
  speed: sqrt(12.2) # of the shock, in mass per time
  behind: x < 0.2 + speed * t
grid: { cells: [200] }
initial: &shock { rho: 'behind ? 61 / 16 : 1', u: 'behind ? 9 / speed : 0', p: 'behind ? 10 : 1' }
scheme: lax-wendroff
dissipation: { name: switched-shuman, sensor: speed, compression: true }
time: { end: 0.15 }
exact: *shock
