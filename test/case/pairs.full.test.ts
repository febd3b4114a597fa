import { test } from 'vitest';
import { coveringCases, expectUniformRun } from './pairs.js';

test.each(coveringCases())('keeps a uniform state: %s', (_, choice) => expectUniformRun(choice));
