import { join } from 'node:path';
import { type ControllerEvent, controllerEventSchema, type Day } from '../../../shared/api/controller-views.ts';
import { messageOf } from '../../../shared/errors.ts';
import type { ElementPowers, Reading } from '../../../shared/heater/heater.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import type { Clock } from '../../system/clock.ts';
import { ClockWatch } from '../../system/clock-watch.ts';
import { loggedRows, sampleLogIn } from './logged-samples.ts';
import { RotatingLog } from './rotating-log.ts';

const ROW_S = 60;
const EVENTS_SHOWN = 200;
const LONGEST_MESSAGE = 1000;

const EVENT_LOG = { name: 'events.jsonl', header: '{"formatVersion":1}', bytesPerFile: 2 ** 17, filesKept: 8 };

/** One look at the heater, whoever has it. */
export interface Look {
  timeS: number;
  reading: Reading;
  powerW: ElementPowers;
  /** The estimate of what left the tank since the last look, and how warm. Without it the flow meter counts. */
  drawnL?: number;
  outletC?: number;
  /** A law other than the thermostat chooses when to heat. */
  isShifting?: boolean;
}

interface OpenRow {
  first: Look;
  durationS: number;
  lowerJ: number;
  upperJ: number;
  flowSum: number;
}

const cell = (value: number | null, decimals: number): string =>
  value === null ? '' : String(roundToDecimals(value, decimals));

/** The controller's samples and events, in bounded storage. A disk fault is reported and never stops control. */
export class ControlLog {
  diskProblem: string | null = null;

  private readonly samples: RotatingLog;
  private readonly clockWatch: ClockWatch;
  private readonly events: RotatingLog;
  private row: OpenRow | null = null;

  constructor(
    private readonly dataFolder: string,
    private readonly clock: Clock,
    private readonly onEvent?: (event: ControllerEvent) => void,
  ) {
    const folder = join(dataFolder, 'log');
    this.samples = sampleLogIn(dataFolder);
    this.clockWatch = new ClockWatch(clock);
    this.events = new RotatingLog({ folder, ...EVENT_LOG });
  }

  note(code: string, message: string): void {
    const event = { atS: Math.round(this.clock.nowMs() / 1000), code, message: message.slice(0, LONGEST_MESSAGE) };
    this.append(this.events, JSON.stringify(event));
    this.onEvent?.(event);
  }

  noteClockStep(): void {
    const step = this.clockWatch.step();
    if (step) this.note('clock-step', step);
  }

  /** Takes in a look whose power and flow held for `durationS`. Rows are a minute's means. */
  add(look: Look, durationS: number): void {
    this.row ??= { first: look, durationS: 0, lowerJ: 0, upperJ: 0, flowSum: 0 };
    this.row.durationS += durationS;
    this.row.lowerJ += look.powerW.lower * durationS;
    this.row.upperJ += look.powerW.upper * durationS;
    this.row.flowSum += (look.reading.flowLMin ?? 0) * durationS;
    if (this.row.durationS >= ROW_S) this.closeRow();
  }

  /** As in a job's samples, a row with only its time marks a gap. */
  markGap(timeS: number): void {
    this.closeRow();
    this.append(this.samples, `${cell(timeS, 1)},,,,,,,`);
  }

  async recentEvents(): Promise<ControllerEvent[]> {
    return (await this.events.lastLines(EVENTS_SHOWN)).flatMap((line) => {
      try {
        return [controllerEventSchema.parse(JSON.parse(line))];
      } catch {
        return [];
      }
    });
  }

  async measuredBetween(fromS: number, untilS: number): Promise<Day['measured']> {
    const rows = await loggedRows(this.dataFolder, { fromS, untilS });
    const column = (index: number): (number | null)[] => rows.map((row) => row[index] ?? null);
    return {
      timeS: column(0).map(Number),
      lowerC: column(1),
      middleC: column(2),
      upperC: column(3),
      powerW: rows.map((row) => (row[4] === null ? null : Number(row[4] ?? 0) + Number(row[5] ?? 0))),
    };
  }

  private closeRow(): void {
    if (!this.row || this.row.durationS === 0) return;
    const { first, durationS, lowerJ, upperJ, flowSum } = this.row;
    const { nodesC, ambientC, flowLMin } = first.reading;
    this.row = null;
    const cells = [
      cell(first.timeS, 1),
      ...[nodesC.lower, nodesC.middle, nodesC.upper].map((temperatureC) => cell(temperatureC, 3)),
      ...[lowerJ, upperJ].map((energyJ) => cell(energyJ / durationS, 0)),
      cell(ambientC, 2),
      cell(flowLMin === null ? null : flowSum / durationS, 3),
    ];
    this.append(this.samples, cells.join(','));
  }

  private append(log: RotatingLog, line: string): void {
    try {
      log.append(line);
      this.diskProblem = null;
    } catch (error) {
      this.diskProblem = messageOf(error);
    }
  }
}
