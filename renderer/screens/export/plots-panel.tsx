import { Group, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useJob } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import { type ImageFormat, saveFigure } from '../../plots/figure-image.ts';
import { Plot, useZoom } from '../../plots/plot.tsx';
import type { TitledFigure } from './fit-figures.ts';
import { SaveButton } from './save-button.tsx';

const IMAGE_FORMATS: ImageFormat[] = ['png', 'svg'];

export function PlotsPanel({ figures }: { figures: TitledFigure[] }): ReactNode {
  const { job } = useJob();
  const zoom = useZoom();
  const [chosen, setChosen] = useState<string>();
  const { title, spec } = figures.find((figure) => figure.title === chosen) ?? figures[0];
  return (
    <Panel title="Plots" intro="An image is saved on white, zoomed as you see it here.">
      <Group align="flex-end" gap="sm">
        <NativeSelect
          label="Plot"
          mr="auto"
          data={figures.map((figure) => figure.title)}
          value={title}
          onChange={(event) => setChosen(event.target.value)}
        />
        {IMAGE_FORMATS.map((format) => (
          <SaveButton key={format} save={() => saveFigure(`${job.name} - ${title}`, spec, format, zoom.range)}>
            Save {format.toUpperCase()}…
          </SaveButton>
        ))}
      </Group>
      <Plot label={title} zoom={zoom} {...spec} />
    </Panel>
  );
}
