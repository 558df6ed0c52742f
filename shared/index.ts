// The library, apart from the reading of files, which main/library.ts adds.
export type { FitResult } from './identify/result.ts';
export { createController } from './library/controller.ts';
export { TankFitError } from './library/error.ts';
export { parseLog } from './library/logs.ts';
export { compare, exportModel, fit, labelModel } from './library/models.ts';
export { simulate } from './library/simulate.ts';
export { study } from './library/study.ts';
export type * from './library/types.ts';
export type { Finding } from './log/finding.ts';
export type { Log } from './log/log.ts';
