const UNMOVED = 'or remove grid.moving.';
const UNCUT = 'couples whole lines of the grid, which cannot be cut into slabs';

/**
 * What combines with what: all features do, except the pairs here. features.ts says when a case has each. The first
 * pair that a case has gives the message, under the key of the inner feature, with the {words} of features.ts filled in.
 */
export const REFUSALS = {
  '1D or 3D': {
    'mapped grid': 'this is for 2D grids, and the grid is {dimensions}D. Use "stretch".',
    axisymmetry:
      'this is for 2D grids, and the grid is {dimensions}D. In 1D, give "area": x for cylinders, x^2 for spheres.',
    sphere: 'this is for 2D grids, and the grid is {dimensions}D. Give the cells along the longitude and the latitude.',
  },
  '2D or 3D': { duct: 'this is for 1D grids, and the grid is {dimensions}D. Draw the duct with "map".' },
  'other dimensions': { part: '"{part}" is defined in {defined} only, and the grid is {dimensions}D. {instead}' },
  system: { 'scalar scheme': '"{part}" needs one conserved variable, which {equation} does not have. {instead}' },
  'nonlinear flux': {
    'linear scheme': '"{part}" needs a flux that is linear in the state, and that of {equation} is not. {instead}',
  },
  'system without waves': {
    'wave-by-wave scheme': '"{part}" needs the waves of a system, which "{equation}" does not give. {instead}',
  },
  sphere: {
    duct: "a sphere's cells are fixed, at equal angles. Remove it.",
    'stretched grid': "a sphere's cells are fixed, at equal angles. Remove it.",
    'mapped grid': "a sphere's cells are fixed, at equal angles. Remove it.",
    'moving mesh': "a sphere's cells are fixed, at equal angles. Remove it.",
    'equation other than shallow water': '{equation} has no form on a sphere. Use shallow-water.',
    'scheme not for a sphere': '{scheme} has no form on a sphere. Use {sphere}.',
    'Cartesian dissipation':
      '{dissipation} has no form on a sphere. Use switched-shuman, or the option "epsilon" of leapfrog.',
    bodies: 'a body has no form on a sphere. Raise the "bed" in its place.',
    'named solution': 'a named solution has no form on a sphere. Give an expression for each field.',
  },
  'moving mesh': {
    '3D': `a moving mesh has one or two dimensions. Use fewer axes, ${UNMOVED}`,
    axisymmetry: `a moving mesh is plane. Remove "geometry", ${UNMOVED}`,
    duct: `a moving mesh is plane. Remove "area", ${UNMOVED}`,
    'equation other than Euler': `a moving mesh solves euler, not {equation}. Use euler, ${UNMOVED}`,
    source: `a moving mesh takes no source but gravity. Remove it, ${UNMOVED}`,
    bodies: `a moving mesh takes none. Make a side of it the body, ${UNMOVED}`,
    freestream: `a moving mesh has no stream through its sides. Give "initial", ${UNMOVED}`,
    dissipation: `a moving mesh takes none. Use the scheme hybrid or lwlf5, ${UNMOVED}`,
    'steady run': `a moving mesh has no steady state. Give "end" alone, ${UNMOVED}`,
  },
  'Fourier scheme': {
    'non-periodic sides':
      '{scheme} needs a periodic grid, and the sides along {open} are not. Make them "periodic", or use another scheme.',
  },
  'multistep scheme': {
    'part of another scheme':
      '{part} leaps from an older time level, so it cannot be a part of another scheme. Run it alone, with "dissipation" if it needs damping.',
    bodies: '{part} has nothing to damp the short waves that their ghost cells make. Use the default scheme.',
    'steady run': '{part} keeps every wave going, so it settles to no steady state. Use the default scheme.',
    duct: '{part} has no form for a duct. Use the default scheme.',
    axisymmetry: '{part} has no form for an axisymmetric grid. Use the default scheme.',
  },
  'stretched grid': {
    'scheme not for stretching': '{scheme} is not consistent on a stretched grid. Use one of: {stretched}.',
  },
  'mapped grid': {
    bodies: 'a mapped grid takes none. Make a side of it the body, or use "stretch".',
    'scheme not for mapping': '{scheme} is not consistent on a mapped grid. Use one of: {mapped}.',
    'Cartesian dissipation': '{dissipation} has no form for a mapped grid. Use jameson or lapidus.',
  },
  'Cartesian equation': {
    'mapped grid':
      '{equation}, as given, has no form for a mapped grid. Use a gas, acoustics or shallow water over a flat bed, or use "stretch" in place of "map".',
  },
  'equation without geometric terms': {
    'varying section':
      'the geometric terms of {equation} are not known. Use a fluid, acoustics or one conserved scalar, or give the terms as a "source".',
  },
  'varying section': {
    'constant-section scheme': '{part} has no form for a duct or an axisymmetric grid. Use lerat.',
    'non-conservative scheme':
      'it gives no face fluxes, which a duct or an axisymmetric grid needs. Use lax-wendroff or the default scheme.',
  },
  viscosity: {
    duct: "a duct has no viscous form, as its walls' friction is not in the grid. Use an axisymmetric grid, or an inviscid equation with a source.",
    'smoothing scheme':
      '{scheme} smooths by a fixed amount in each step, which rivals the viscosity on every grid. Use the default scheme, or rusanov.',
  },
  'local steps': {
    'end time': 'local steps keep no true time. Give "steps", the most to take, in its place.',
    'fixed step': 'local steps have no one size. Give "cfl".',
  },
  'local steps round bodies': {
    'many-stage scheme': '"{part}" takes no local steps round bodies. Remove time.steady.local, or use "ni".',
  },
  multigrid: { 'end time': 'multigrid keeps no true time. Give "steps", the most to take, in its place.' },
  bodies: { multigrid: 'its coarse cells would reach through the bodies. Use local steps alone.' },
  'undamped or split scheme': { multigrid: 'it is not stable with {scheme}. Use the scheme ni, or local steps alone.' },
  'cycling scheme': { multigrid: '{scheme} changes from step to step. Use the scheme ni, or local steps alone.' },
  'long cycle': {
    'steady run': '{scheme} repeats only after {period} steps. Use a scheme that repeats within {longestCycle} steps.',
  },
  'implicit scheme': {
    bodies: '{part} solves along whole lines of the grid, which bodies would cut. Use an explicit scheme.',
    multigrid: 'it is made for explicit steps, and those of {part} are implicit. Remove it, and take longer steps.',
  },
  'bidiagonal scheme': {
    walls:
      'the sweeps of {part} are unstable at a wall, an axis or a free surface. Use open or periodic sides, or the scheme lerat.',
  },
  statistics: {
    'local steps': 'local steps keep no true time to take statistics over. Remove it, or those of "measure".',
    multigrid: 'multigrid keeps no true time to take statistics over. Remove it, or those of "measure".',
  },
  'scheme with its own integrator': {
    balance: 'a balance needs face fluxes in true time, which {scheme} does not give in this run. Remove it.',
  },
  balance: {
    'many-stage scheme': 'the kernels of "{part}" have no buffer to spare for a balance. Remove measure.balance.',
  },
  'grid that is no raster': {
    GeoTIFF: 'a GeoTIFF holds a fixed 2D grid of equal cells, which this is not. Use "vtk".',
  },
  slabs: {
    'polar filter': `the polar filter ${UNCUT}. Use "plain", or one slab in one process.`,
    'implicit scheme': `"{part}" ${UNCUT}. Use a scheme with a local stencil, or one slab in one process.`,
    'Fourier scheme': `"{part}" ${UNCUT}. Use a scheme with a local stencil, or one slab in one process.`,
    'moving mesh':
      'a moving mesh cannot be cut into slabs or shared between ranks. Run it in one process, with no more cells than one slab holds.',
  },
} as const;

type Table = typeof REFUSALS;
export type Feature = keyof Table | { [Outer in keyof Table]: keyof Table[Outer] }[keyof Table];
