import type { Section } from '../section.js';
import { bluntCylinder, flatFace, hemisphere } from './blunt-bodies.js';
import { burgersRamp } from './burgers-ramp.js';
import { characteristicInterpolation } from './characteristic-interpolation.js';
import { compositeOrders } from './composite-orders.js';
import { compositeSteps } from './composite-steps.js';
import { crowleyAdvection } from './crowley-advection.js';
import { elasticPlate } from './elastic-plate.js';
import { filteredOrders } from './filtered-orders.js';
import { fourStep } from './four-step.js';
import { highOrders } from './high-orders.js';
import { implicitNozzle } from './implicit-nozzle.js';
import { implicitOrders } from './implicit-orders.js';
import { irregularGrids } from './irregular-grids.js';
import { leapfrogOrders, phaseLags } from './leapfrog.js';
import { massDrift } from './mass-drift.js';
import { movingOrders, movingPlanes, movingTubes } from './moving-mesh.js';
import { pointsPerWave } from './points-per-wave.js';
import { sharpBodies } from './sharp-bodies.js';
import { shockStates } from './shock-states.js';
import { simpleWave } from './simple-wave.js';
import { rossbyHaurwitz, zonalFlow } from './sphere.js';
import { stabilityLimits } from './stability-limits.js';
import { upstreamSchemes } from './upstream-schemes.js';
import { varyingVelocity } from './varying-velocity.js';
import { viscousBurgersTable } from './viscous-burgers-table.js';
import { viscousProfiles, viscousWalls, viscousWaves } from './viscous.js';
import { waveEquation } from './wave-equation.js';

/** In the order of the page. */
export const sections: readonly Section[] = [
  stabilityLimits,
  pointsPerWave,
  compositeSteps,
  compositeOrders,
  waveEquation,
  fourStep,
  highOrders,
  varyingVelocity,
  filteredOrders,
  leapfrogOrders,
  phaseLags,
  rossbyHaurwitz,
  zonalFlow,
  shockStates,
  elasticPlate,
  burgersRamp,
  bluntCylinder,
  sharpBodies,
  flatFace,
  hemisphere,
  massDrift,
  irregularGrids,
  upstreamSchemes,
  crowleyAdvection,
  characteristicInterpolation,
  implicitOrders,
  simpleWave,
  viscousBurgersTable,
  implicitNozzle,
  viscousProfiles,
  viscousWaves,
  viscousWalls,
  movingTubes,
  movingOrders,
  movingPlanes,
];
