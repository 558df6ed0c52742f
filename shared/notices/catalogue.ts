import { CONNECTION_ENTRIES } from './entries/connections.ts';
import { CONTROL_ENTRIES } from './entries/control.ts';
import { GUARD_ENTRIES } from './entries/guard.ts';
import { GUIDED_TEST_ENTRIES } from './entries/guided-test.ts';
import { HAND_BACK_ENTRIES } from './entries/hand-back.ts';
import { REFIT_ENTRIES } from './entries/refits.ts';
import { RESULT_ENTRIES } from './entries/results.ts';
import { SERVICE_ENTRIES } from './entries/service.ts';

/** Each area's entries, under the heading that Help gives them. A code stands in one area only. */
export const NOTICE_AREAS = {
  'Safety alarms': GUARD_ENTRIES,
  'Everyday control': CONTROL_ENTRIES,
  'The live-in test and refits': REFIT_ENTRIES,
  'The guided test': GUIDED_TEST_ENTRIES,
  "The controller's storage and access": SERVICE_ENTRIES,
  'Prices and outgoing notices': CONNECTION_ENTRIES,
  'Before and after a test': HAND_BACK_ENTRIES,
  'Fits and exports': RESULT_ENTRIES,
};

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export const NOTICE_ENTRIES: Intersection<(typeof NOTICE_AREAS)[keyof typeof NOTICE_AREAS]> = Object.assign(
  {},
  ...Object.values(NOTICE_AREAS),
);
