import * as z from 'zod';
import { entry } from '../entry.ts';

export const RESULT_ENTRIES = {
  'fit-stale': entry({
    severity: 'warning',
    title: 'This fit is out of date',
    explanation:
      "Since it was made, more samples were recorded, or the imported logs, the exclusions, the held-out data or the tank's details changed. It stays as it is until you fit again, and its exports say so.",
    nextStep: 'Fit again before you export or install it.',
    values: { because: z.array(z.string()) },
    message: ({ because }) => `Since it was made, ${because.join(' and ')}.`,
  }),
  'fits-stale': entry({
    severity: 'warning',
    title: 'Some fits are stale',
    explanation: "The job's data or tank has changed since they were made. They keep their figures.",
    nextStep: 'Fit them again, unless you keep them on purpose.',
    values: { because: z.array(z.string()) },
    message: ({ because }) => `Since they were made, ${because.join(' and ')}.`,
  }),
  'not-fitted': entry({
    severity: 'info',
    title: 'Not fitted yet',
    explanation: 'The job has data, but no fit by this method.',
    nextStep: 'Fit it to get the models.',
  }),
  'fit-data-gone': entry({
    severity: 'info',
    title: 'The data of this fit has gone',
    explanation: 'The data that it was fitted to is no longer in the job, so its run cannot be plotted.',
    nextStep: 'Its figures still stand. Fit again to see a run on the present data.',
  }),
  'fit-not-taken': entry({
    severity: 'warning',
    title: 'The earlier fit stays in use',
    explanation: 'The new fit gives no usable model, so it has not replaced the one in use.',
    nextStep: 'Mend its cause and fit again. It is kept on the Compare screen, among the earlier fits.',
  }),
  'test-on-controller': entry({
    severity: 'info',
    title: 'The controller may hold more of the test',
    explanation: 'A test that was left there has gone on since, and may well be finished.',
    nextStep: 'The rest is fetched as soon as the controller is paired and answers.',
  }),
  'fit-mid-test': entry({
    severity: 'info',
    title: 'The test has not ended',
    explanation: 'This is a fit of what has been recorded so far.',
    nextStep: 'Fit again once the test is finished.',
  }),
};
