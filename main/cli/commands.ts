import type { Command } from 'commander';

interface CommandModule {
  register(program: Command): void;
}

/** In the order of a job, which is the order of `--help`. */
export const COMMANDS: Record<string, () => Promise<CommandModule>> = {
  check: () => import('./check.ts'),
  model: () => import('./model.ts'),
  commission: () => import('./commission.ts'),
  simulate: () => import('./simulate.ts'),
  inspect: () => import('./inspect.ts'),
  fit: () => import('./fit.ts'),
  compare: () => import('./compare.ts'),
  batch: () => import('./batch.ts'),
  export: () => import('./export.ts'),
  'export-data': () => import('./export-data.ts'),
  controller: () => import('./controller.ts'),
  push: () => import('./push.ts'),
  pull: () => import('./pull.ts'),
  prices: () => import('./prices.ts'),
  notify: () => import('./notify.ts'),
  household: () => import('./household.ts'),
  pack: () => import('./pack.ts'),
  unpack: () => import('./unpack.ts'),
  plan: () => import('./plan.ts'),
  study: () => import('./study.ts'),
};
