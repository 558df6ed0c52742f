import { Button, Group, SegmentedControl, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { describeScoredDays } from '../../../shared/study/calendar.ts';
import { describeStudyTank } from '../../../shared/study/describe-tank.ts';
import type { Comparison, EverydayResult } from '../../../shared/study/everyday-study.ts';
import { COLD_UNDER_BAND_K } from '../../../shared/study/meter.ts';
import { CONTROLLER_NAMES, type StudyRun } from '../../../shared/study/runs.ts';
import { LEARNING_DAYS } from '../../../shared/study/scenario.ts';
import type { StudyResult } from '../../../shared/study/study.ts';
import type { StudyNotes } from '../../../shared/study/study-notes.ts';
import { verdict } from '../../../shared/study/verdict.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useUnits } from '../../app/workspace.ts';
import { SimulatedBadge, StatusIcon } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { Plot, useZoom } from '../../plots/plot.tsx';
import { heatMapFigure, powerFigure, type SweepAxis, sweepFigure, variantFigure } from './figures.ts';
import { RunsTable } from './runs-table.tsx';

function Compared({ runs, baselines, currency }: Comparison): ReactNode {
  const [own, timeSwitch] = verdict(runs[runs.length - 1], baselines, currency);
  return (
    <>
      <div role="status">
        <Text size="xl" fw={600}>
          {own}
        </Text>
        <Text size="lg">{timeSwitch}</Text>
      </div>
      <RunsTable runs={[...runs, ...baselines]} currency={currency} />
    </>
  );
}

function Notes({ notes, noteCodes = [] }: StudyNotes): ReactNode {
  return notes.map((note, index) => (
    <Group key={note} gap="xs" wrap="nowrap">
      <StatusIcon status="info" size={18} />
      <Text size="sm">
        {note} <HelpLink kind="finding" code={noteCodes[index]} />
      </Text>
    </Group>
  ));
}

export function SoFar({ comparison }: { comparison: Comparison }): ReactNode {
  return (
    <Panel title="So far" intro="These figures move until the last day is simulated." actions={<SimulatedBadge />}>
      <RunsTable runs={[...comparison.runs, ...comparison.baselines]} currency={comparison.currency} />
    </Panel>
  );
}

export function EverydaySummary({ result }: { result: EverydayResult }): ReactNode {
  const { runs, people, tapC } = result;
  const units = useUnits();
  const who = people === null ? 'The file’s draws' : `${people} ${people === 1 ? 'person' : 'people'}`;
  const dailyUse = units.litres.format(runs[0].drawnL, 0);
  return (
    <Panel
      title="Result"
      intro={`${who}, ${dailyUse} a day at the taps: ${describeScoredDays(result, LEARNING_DAYS)}, after a week to learn.`}
      actions={<SimulatedBadge />}
    >
      <Compared {...result} />
      <Notes {...result} />
      <Text size="xs" c="dimmed">
        {describeStudyTank(result.tank, units)} Cold is under {units.temperature.format(tapC)}. The last two rows are
        the planner too: with a typical model of this size, and told of every draw in advance. This is a simulation, not
        a promise.
      </Text>
    </Panel>
  );
}

export function PaperSummary({ result }: { result: StudyResult }): ReactNode {
  const { runs, band, forecast } = result;
  const units = useUnits();
  const { temperature, litres } = units;
  const dailyUse = litres.format(runs[0].gallons * LITRES_PER_GALLON);
  return (
    <Panel
      title="Result"
      intro={`${dailyUse} a day, scored on ${describeScoredDays(result)}, after two days to settle.`}
      actions={<SimulatedBadge />}
    >
      <Compared {...result} />
      <Notes {...result} />
      <Text size="xs" c="dimmed">
        {describeStudyTank(result.tank, units)} Cold is under {temperature.format(band.lowC - COLD_UNDER_BAND_K)}. The
        taps do not mix, so cooler water counts as a saving.
        {forecast === 'true' &&
          ' The MPCs know each hour’s use in advance; where use varies from day to day, expect less.'}
      </Text>
    </Panel>
  );
}

export function DayPlots({ result }: { result: Comparison }): ReactNode {
  const { currency } = result;
  const runs = useMemo(() => [...result.runs, ...result.baselines], [result]);
  const units = useUnits();
  const zoom = useZoom();
  const [asked, setAsked] = useState<string>();
  const { controller, day } = runs.find((run) => run.controller === asked) ?? result.runs[result.runs.length - 1];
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
        intro="Other amounts of water, a wrong forecast, and the two one-node variants. This takes about a minute."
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
