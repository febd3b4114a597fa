import type { Entry } from '../case/catalogue.js';
import type { SchemeContext } from '../schemes/scheme.js';
import { antiDiffusion } from './anti-diffusion.js';
import { burstein } from './burstein.js';
import { fourthDifference, jameson, maccormackBaldwin } from './differences.js';
import type { Dissipation } from './dissipation.js';
import { engquist } from './engquist.js';
import { lapidus } from './lapidus.js';
import { shuman } from './shuman.js';
import { switchedShuman } from './switched-shuman.js';
import { vonNeumannRichtmyer } from './von-neumann-richtmyer.js';

export const dissipations: readonly Entry<SchemeContext, Dissipation>[] = [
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
