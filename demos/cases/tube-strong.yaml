# Bureš and Liska (2005), table 6.1, problem 3.
title: Shock tube with a pressure ratio of 100,000
description: A thin, dense shell lies between a standing contact and a strong shock.
equation: { name: euler, gamma: 1.4 }
grid: { cells: [400] }
initial: { rho: 1, u: -19.59745, p: 'x < 0.8 ? 1000 : 0.01' }
time: { end: 0.012 }
exact: riemann
