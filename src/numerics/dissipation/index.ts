import type { Entry } from '../../base/catalogue.js';
import type { Dissipation, DissipationContext } from '../step/dissipation.js';
import { antiDiffusion } from './anti-diffusion.js';
import { burstein } from './burstein.js';
import { fourthDifference, jameson, maccormackBaldwin } from './differences.js';
import { engquist } from './engquist.js';
import { lapidus } from './lapidus.js';
import { shuman } from './shuman.js';
import { switchedShuman } from './switched-shuman.js';
import { vonNeumannRichtmyer } from './von-neumann-richtmyer.js';

export const dissipations: readonly Entry<DissipationContext, Dissipation>[] = [
  shuman,
  switchedShuman,
  lapidus,
  burstein,
  vonNeumannRichtmyer,
  maccormackBaldwin,
  jameson,
  fourthDifference,
  engquist,
  antiDiffusion,
];
