// Times the default study, then tries the comfort tuning on other tanks, draws and tariffs. All of it is simulated.
// Run: npm run bench -- savings
import { readFileSync } from 'node:fs';
import { readDraws } from '../../shared/control/draws/read-draws.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { runStudy } from '../../shared/study/study.ts';
import { PAPER_STUDY_TANK } from '../../shared/study/study-tank.ts';
import { lacksPublicData, publicData } from '../support/paths.ts';
import { irregularDraws, otherTank, PAPER_CONDITIONS, STOCK_TANK } from '../support/study-cases.ts';

function show(name, changes) {
  const before = process.cpuUsage();
  const { runs } = runStudy({ ...PAPER_CONDITIONS, ...changes });
  const { user, system } = process.cpuUsage(before);
  console.log(
    `\n${name} (${((user + system) / 1e6).toFixed(1)} s of processor time): saving % / cold % / switchings a day`,
  );
  for (const controller of ['thermostat', 'one-node', 'three-node']) {
    const cells = runs
      .filter((run) => run.controller === controller)
      .map(
        (run) =>
          `${run.gallons} gal: ${run.savingPercent.toFixed(1)} / ${run.coldPercent.toFixed(1)} / ${run.switchings.toFixed(0)}`,
      );
    console.log(`  ${controller.padEnd(12)}${cells.map((cell) => cell.padEnd(28)).join('')}`);
  }
}

const nightRate = {
  kind: 'time-of-use',
  basePricePerKWh: 0.1,
  periods: [{ start: '07:00', end: '23:00', pricePerKWh: 0.3 }],
};
const { plant } = PAPER_STUDY_TANK;

show('The default study', {});
show('Published tuning', { tuning: 'published' });
show("The plant's own reduced models", {
  tank: { ...PAPER_STUDY_TANK, oneNode: reduceToOneNode(plant), threeNode: reduceToThreeNodes(plant) },
});
show('4.5 kW, in turn, on relays', { tank: STOCK_TANK });
show('150 L, 3 kW, 8 °C inlet', { tank: otherTank({ litres: 150, elementW: 3000, inletC: 8 }), gallons: [30, 45, 60] });
show('250 L, probes halfway up their zones', {
  tank: otherTank({ litres: 250, probeInZone: 0.5 }),
  gallons: [50, 75, 100],
});
show('200 L, small upper zone, high probes, night rate', {
  tank: otherTank({ litres: 200, shares: [0.2, 0.6, 0.2], probeInZone: 0.7 }),
  tariff: nightRate,
});
show('4.5 kW, 14 irregular days, learned', {
  tank: STOCK_TANK,
  draws: [irregularDraws(11, 14, 3)],
  days: 14,
  forecast: 'learned',
});

if (lacksPublicData) {
  console.log('\nThe DHWcalc days are skipped: the public data is absent.');
} else {
  const draws = readDraws(readFileSync(publicData('schedules/draws_dhwcalc_160L_28days.txt'), 'utf8'), 'DHWcalc');
  show('DHWcalc, flow meter', { draws, days: 28, forecast: 'learned' });
  show('DHWcalc, no flow meter', { draws, days: 28, forecast: 'learned-unmetered' });
  show('DHWcalc, flow meter, 4.5 kW', { draws, days: 28, forecast: 'learned', tank: STOCK_TANK });
}
