import { Button, Group, SegmentedControl, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { describeScoredDays } from '../../../shared/control/study/calendar.ts';
import { describeStudyTank } from '../../../shared/control/study/describe-tank.ts';
import { COLD_UNDER_BAND_K } from '../../../shared/control/study/meter.ts';
import { CONTROLLER_NAMES, type StudyResult, type StudyRun } from '../../../shared/control/study/study.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useUnits } from '../../app/workspace.ts';
import { SimulatedBadge, StatusIcon } from '../../components/badges.tsx';
import { Panel } from '../../components/screen.tsx';
import { Plot, useZoom } from '../../plots/plot.tsx';
import { heatMapFigure, powerFigure, type SweepAxis, sweepFigure, variantFigure } from './figures.ts';
import { RunsTable } from './runs-table.tsx';

function headline({ controller, savingPercent, coldPercent }: StudyRun): string {
  const cold = `${coldPercent.toFixed(1)}% of the water cold`;
  const name = CONTROLLER_NAMES[controller].replace(/^./, (first) => first.toLowerCase());
  if (savingPercent === null) return `The thermostat costs nothing here. The ${name} runs with ${cold}.`;
  const change =
    savingPercent >= 0 ? `saves ${savingPercent.toFixed(0)}%` : `costs ${(-savingPercent).toFixed(0)}% more`;
  return `The ${name} ${change}, with ${cold}.`;
}

export function Summary({ result }: { result: StudyResult }): ReactNode {
  const { runs, currency, band, notes, forecast } = result;
  const units = useUnits();
  const { temperature, litres } = units;
  const dailyUse = litres.format(runs[0].gallons * LITRES_PER_GALLON);
  return (
    <Panel
      title="Result"
      intro={`${dailyUse} a day, scored on ${describeScoredDays(result)}, after two days to settle.`}
      actions={<SimulatedBadge />}
    >
      <Text size="xl" fw={600} role="status">
        {headline(runs[runs.length - 1])}
      </Text>
      <RunsTable runs={runs} currency={currency} />
      {notes.map((note) => (
        <Group key={note} gap="xs" wrap="nowrap">
          <StatusIcon status="info" size={18} />
          <Text size="sm">{note}</Text>
        </Group>
      ))}
      <Text size="xs" c="dimmed">
        {describeStudyTank(result.tank, units)} Cold is under {temperature.format(band.lowC - COLD_UNDER_BAND_K)}. This
        is a simulation, not a promise.
        {forecast === 'true' && ' It knows each hour’s use in advance; where use varies from day to day, expect less.'}
      </Text>
    </Panel>
  );
}

export function DayPlots({ result }: { result: StudyResult }): ReactNode {
  const { runs, currency } = result;
  const units = useUnits();
  const zoom = useZoom();
  const [asked, setAsked] = useState<string>();
  const { controller, day } = runs.find((run) => run.controller === asked) ?? runs[runs.length - 1];
  const figures = useMemo(() => {
    // One scale for all the controllers, so that switching between them compares like with like.
    const highestW = Math.max(
      1,
      ...runs.flatMap((run) => run.day?.powerW.map(({ lower, upper }) => lower + upper) ?? []),
    );
    const allC = runs.flatMap((run) => run.day?.layersC.flat() ?? []);
    return (
      day && {
        power: powerFigure(day, highestW, currency, units),
        heat: heatMapFigure(day, [Math.min(...allC), Math.max(...allC)], units),
      }
    );
  }, [day, runs, currency, units]);
  const choices = runs.map((run) => ({ value: run.controller, label: CONTROLLER_NAMES[run.controller] }));
  return (
    figures && (
      <Panel
        title="The last day"
        actions={
          <SegmentedControl aria-label="Controller" size="xs" data={choices} value={controller} onChange={setAsked} />
        }
      >
        <Plot label="Power and price over the day" height={230} zoom={zoom} {...figures.power} />
        <Plot label="Tank temperature by height over the day" height={250} zoom={zoom} {...figures.heat} />
      </Panel>
    )
  );
}

const COLD: SweepAxis = { title: 'Cold water (%)', of: (run) => run.coldPercent };
const COLD_AXIS_PERCENT = 5;

/** A cost, always beside its cold water. */
function SweepPlots({
  name,
  runs,
  x,
  cost,
}: {
  name: string;
  runs: StudyRun[];
  x: SweepAxis;
  cost: SweepAxis;
}): ReactNode {
  return (
    <SimpleGrid cols={2}>
      <Plot label={`Cost by ${name}`} height={260} {...sweepFigure(runs, x, cost)} />
      <Plot label={`Cold water by ${name}`} height={260} {...sweepFigure(runs, x, COLD, COLD_AXIS_PERCENT)} />
    </SimpleGrid>
  );
}

export function Sweeps({ result, onRun }: { result: StudyResult; onRun?(): void }): ReactNode {
  const { runs, usageSweep, forecastSweep, variants, currency, forecast } = result;
  const { litres } = useUnits();
  if (forecast !== 'true') return null;
  if (usageSweep.length === 0) {
    return (
      <Panel
        title="What if…"
        intro="Other amounts of water, a wrong forecast, and the two one-node variants. This takes about half a minute."
        actions={
          <Button variant="default" disabled={!onRun} onClick={onRun}>
            Run the sweeps
          </Button>
        }
      />
    );
  }
  const [, oneNode, ...threeNode] = runs;
  const compared = [oneNode, ...variants, ...threeNode];
  return (
    <>
      <Panel title="With more or less water">
        <SweepPlots
          name="water use"
          runs={usageSweep}
          x={{ title: `Hot water (${litres.symbol} a day)`, of: (run) => litres.show(run.gallons * LITRES_PER_GALLON) }}
          cost={{ title: `Cost (${currency} a day)`, of: (run) => run.cost }}
        />
      </Panel>
      <Panel title="With a wrong forecast">
        <SweepPlots
          name="forecast error"
          runs={forecastSweep}
          x={{ title: 'Forecast over actual use', of: (run) => run.forecastScale }}
          cost={{ title: `${currency} per kWh drawn`, of: (run) => run.costPerKWhDrawn }}
        />
      </Panel>
      <Panel
        title="One-node variants"
        intro="Whether more sensors or a stronger element would close the gap to three nodes."
      >
        <Plot label="Saving and cold water of each variant" height={240} {...variantFigure(compared)} />
        <RunsTable runs={compared} currency={currency} />
      </Panel>
    </>
  );
}
