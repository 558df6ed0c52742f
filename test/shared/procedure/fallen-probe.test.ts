import { expect, test } from 'vitest';
import { dryRun } from '../../support/dry-run.ts';
import { randomTank } from '../../support/truth/random-tank.ts';

const restNotes = ({ test: { notes } }) => notes.map(({ code, message }) => `${code}: ${message}`);

test.each([
  ['upper', 2, 1],
  ['upper', 2, 4],
  ['middle', 1, 2],
  ['middle', 1, 4],
])(
  'the %s probe, falling off in the rest, is named, is no tap, and costs no rest (%d, after %d h)',
  (role, probe, afterH) => {
    for (const seed of [1, 2, 3]) {
      const tank = randomTank(seed);
      const run = dryRun(tank, 'overnight', {
        restS: (afterH + 2) * 3600,
        falls: { probe, afterRestS: afterH * 3600 },
      });
      expect(restNotes(run)).toEqual([expect.stringMatching(`^sensor-detached: The ${role} sensor`)]);
      expect(run.test.step.quietS).toBeGreaterThan((afterH + 1.9) * 3600);
    }
  },
);
