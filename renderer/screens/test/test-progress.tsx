import { Group, List, Paper } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { Plot } from '../../plots/plot.tsx';
import { AccuracyPanel } from './accuracy-panel.tsx';
import { InstructionCard } from './instruction-card.tsx';
import { liveFigure } from './live-figure.ts';
import { LiveTank } from './live-tank.tsx';
import { useSamples } from './use-samples.ts';

export function TestProgress({ session, onTestAgain }: { session: SessionView; onTestAgain(): void }): ReactNode {
  const { folder, status } = session;
  const units = useUnits();
  const { test } = useJob().job;
  // A status has only the sentences, as its released route gives them.
  const codeOf = (note: string): string => test?.checkpoint.notes.find(({ message }) => message === note)?.code ?? '';
  const samples = useSamples(folder);
  // Each poll brings new objects; the plot is drawn again only for new samples or a new step.
  const stepsJson = JSON.stringify(status.steps.map((step) => ({ ...step, expectedS: 0 })));
  const figure = useMemo(() => liveFigure(samples, JSON.parse(stepsJson), units), [samples, stepsJson, units]);
  return (
    <>
      <InstructionCard session={session} onTestAgain={onTestAgain} />
      <Group align="stretch" wrap="nowrap">
        <Paper withBorder p="xs" flex={1} miw={0}>
          <Plot label="Temperatures and power during the test" height={320} {...figure} />
        </Paper>
        <Paper withBorder p="xs" w={290}>
          <LiveTank session={session} height={294} />
        </Paper>
      </Group>
      <AccuracyPanel status={status} />
      {status.notes.length > 0 && (
        <Panel title="Along the way">
          <List size="sm">
            {[...new Set(status.notes)].map((note) => (
              <List.Item key={note}>
                {textInUnits(note, units)} <HelpLink code={codeOf(note)} />
              </List.Item>
            ))}
          </List>
        </Panel>
      )}
    </>
  );
}
