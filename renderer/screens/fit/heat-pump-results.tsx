import { SimpleGrid, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { heatPumpRows } from '../../../shared/identify/heat-pump/figures.ts';
import type { HeatPumpFit, Score } from '../../../shared/identify/result.ts';
import { scoreText } from '../../../shared/identify/summary.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import { formatDuration } from '../../../shared/tank/display.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusBadge } from '../../components/badges.tsx';
import { Panel } from '../../components/screen.tsx';
import { Plot } from '../../plots/plot.tsx';
import { copFigure, energyFigure, heightFigure } from './heat-pump-figures.ts';
import { ParameterTable } from './parameter-table.tsx';

interface HeatPumpProps {
  pump: HeatPumpFit;
  score?: Score;
  /** Absent while the plots are drawn, or where the data has gone. */
  view?: FitView;
}

function HeatPumpCard({ pump, score }: HeatPumpProps): ReactNode {
  const units = useUnits();
  return (
    <Panel title="Heat pump" actions={<StatusBadge status={pump.verdict} />}>
      <ParameterTable rows={heatPumpRows(pump, units)} />
      {score && <Text size="sm">Its free-running error is {scoreText(score, units)}.</Text>}
    </Panel>
  );
}

export function HeatPumpResults({ pump, score, view }: HeatPumpProps): ReactNode {
  const units = useUnits();
  const heights = useMemo(() => view?.heatPump && heightFigure(view, pump, units), [view, pump, units]);
  const cop = useMemo(() => view && copFigure(view, pump, units), [view, pump, units]);
  const energy = useMemo(() => energyFigure(pump), [pump]);
  return (
    <Stack>
      {heights && (
        <Panel
          title="Temperature by height"
          intro="The probes above, joined by straight lines, and the model below. Dotted lines mark the condenser."
        >
          <Plot label="Temperature by height and time, measured and modelled" {...heights} height={440} />
        </Panel>
      )}
      <SimpleGrid cols={2}>
        <HeatPumpCard pump={pump} score={score} />
        {cop && (
          <Panel title="COP" intro="Heat into the water for the compressor's electricity.">
            <Plot label="COP against water temperature" {...cop} height={300} />
          </Panel>
        )}
      </SimpleGrid>
      <Panel title="Energy balance" intro={`Over the ${formatDuration(pump.energy.durationS)} that were fitted.`}>
        <Plot label="Energy balance" {...energy} height={260} />
      </Panel>
    </Stack>
  );
}
