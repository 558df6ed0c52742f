import { Checkbox, Group, SegmentedControl } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { controllerOfJob } from '../../../shared/install/pairing.ts';
import { PAPER_SIZES, type PaperSize } from '../../../shared/report/style.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import { figureImage } from '../../plots/figure-image.ts';
import type { TitledFigure } from './fit-figures.ts';
import { SaveButton } from './save-button.tsx';

/** At this size a plot's lettering prints at about 8 points. */
const PRINTED_SIZE = { width: 820, height: 330 };

/** `figures` is undefined while they load. */
export function ReportPanel({ figures }: { figures?: TitledFigure[] }): ReactNode {
  const { folder, job } = useJob();
  const [paper, setPaper] = useState<PaperSize>(job.units === 'us' ? 'Letter' : 'A4');
  const hasController = controllerOfJob(job) !== null;
  const [handOver, setHandOver] = useState(hasController && job.installs.length > 0);
  const save = async (): Promise<string | null> => {
    const plots = [];
    for (const { title, spec } of figures?.slice(0, 2) ?? []) {
      plots.push({ title, image: await figureImage(spec, 'svg', PRINTED_SIZE) });
    }
    return callMain('saveReport', { folder, paper, plots, handOver });
  };
  const intro = job.installs.length > 0 ? 'what was installed.' : 'what was installed: nothing so far.';
  return (
    <Panel title="Commissioning report" intro={`Two pages to sign, with the verdict, checks, plots and ${intro}`}>
      <Group gap="sm">
        <SaveButton save={save} disabled={!figures}>
          Save PDF…
        </SaveButton>
        <SegmentedControl
          aria-label="Paper"
          data={[...PAPER_SIZES]}
          value={paper}
          onChange={(value) => setPaper(value as PaperSize)}
        />
        {hasController && (
          <Checkbox
            label="Add the household's hand-over sheet, with the key to its page"
            checked={handOver}
            onChange={(event) => setHandOver(event.currentTarget.checked)}
          />
        )}
      </Group>
    </Panel>
  );
}
