import { test } from './support/app.ts';
import { testPracticeTank } from './support/steps.ts';

test('commissions the practice tank from a new job to an installed model', async ({ launch }) => {
  const app = await launch();
  await testPracticeTank(app);
});
