import { ActionIcon, Button, Group, Menu } from '@mantine/core';
import { IconDots } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { extentOf, type FigureSpec, type Zoom } from './figure.ts';
import { saveFigure } from './figure-image.ts';

/** Saving, and zooming without a mouse. */
export function PlotMenu({
  label,
  spec,
  zoom: { range, setRange },
}: {
  label: string;
  spec: FigureSpec;
  zoom: Zoom;
}): ReactNode {
  const view = range ?? extentOf(spec.traces);
  const move = (text: string, fromShare: number, toShare: number): ReactNode =>
    view && (
      <Menu.Item
        closeMenuOnClick={false}
        onClick={() => setRange([view[0] + fromShare * (view[1] - view[0]), view[0] + toShare * (view[1] - view[0])])}
      >
        {text}
      </Menu.Item>
    );
  return (
    <Group pos="absolute" top={0} right={0} gap={4}>
      {range && (
        <Button size="compact-xs" variant="default" onClick={() => setRange(undefined)}>
          Show all
        </Button>
      )}
      <Menu position="bottom-end">
        <Menu.Target>
          <ActionIcon variant="default" size="sm" aria-label={`Options for the plot: ${label}`}>
            <IconDots size={16} aria-hidden />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          {move('Zoom in', 0.25, 0.75)}
          {move('Zoom out', -0.5, 1.5)}
          {move('Move left', -0.4, 0.6)}
          {move('Move right', 0.4, 1.4)}
          <Menu.Item onClick={() => void saveFigure(label, spec, 'png', range)}>Save as PNG…</Menu.Item>
          <Menu.Item onClick={() => void saveFigure(label, spec, 'svg', range)}>Save as SVG…</Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}
