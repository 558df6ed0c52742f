import { durationS, type Log } from '../log/log.ts';
import { mean, sum } from '../numerics/basics.ts';
import type { LayeredParameters } from '../tank/parameters.ts';
import { DAY_S } from '../time.ts';
import { topSensor } from './node-sensors.ts';
import { hasFlow } from './refined/time-grid.ts';
import type { DailyUse } from './result.ts';
import type { Followed } from './screening/screen.ts';

/** The mean of a tank in use stands about this far from the room towards its top. */
const MEAN_OVER_TOP_EXCESS = 0.7;

function overRows({ timeS }: Log, values: Float64Array | undefined): number {
  let total = 0;
  for (let row = 0; values && row < timeS.length - 1; row++)
    total += (values[row] || 0) * (timeS[row + 1] - timeS[row]);
  return total;
}

const litresIn = (logs: Log[]): number => sum(logs.map((log) => overRows(log, log.flowLMin))) / 60;

/** The heat that went in and was not lost to the room. Over days, it has left with the water. */
function drawnHeatJ(logs: Log[], { UA, heatPump }: LayeredParameters): number {
  return sum(
    logs.map((log) => {
      const topC = topSensor(log)?.temperatureC.filter(Number.isFinite) ?? [];
      const lostW = MEAN_OVER_TOP_EXCESS * UA * (mean(topC) - mean(log.ambientC ?? [])) || 0;
      return (
        overRows(log, log.powerLowerW) +
        overRows(log, log.powerUpperW) +
        (heatPump?.cop ?? 0) * overRows(log, log.compressorW) -
        lostW * durationS(log)
      );
    }),
  );
}

/**
 * Litres a day out of the tank. `fitted` are the parts of `stretches` that were fitted, with their estimated flow.
 * The other days of a long log are taken to draw as much for each joule.
 */
export function dailyUse(stretches: (Log & Followed)[], fitted: Log[], tank: LayeredParameters): DailyUse {
  const days = sum(stretches.map(durationS)) / DAY_S;
  const isEstimated = stretches.some(({ suspects }) => suspects?.length);
  const meteredL = litresIn(stretches);
  if (!isEstimated) return { dailyL: meteredL / days, metered: stretches.some(hasFlow) };
  const [allJ, fittedJ] = [stretches, fitted].map((logs) => drawnHeatJ(logs, tank));
  const scale = allJ > 0 && fittedJ > 0 ? allJ / fittedJ : (days * DAY_S) / sum(fitted.map(durationS));
  return { dailyL: (litresIn(fitted) * scale) / days, metered: false };
}
