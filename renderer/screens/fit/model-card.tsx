import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import { fixedParameters } from '../../../shared/identify/fixed.ts';
import { parameterRows, scoreText, whyUndetermined } from '../../../shared/identify/summary.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import type { JudgedModels } from '../../../shared/model-file/as-judged.ts';
import type { ModelKey } from '../../../shared/model-file/schema.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusBadge } from '../../components/badges.tsx';
import { Panel } from '../../components/screen.tsx';
import { MODEL_TITLES } from './figures.ts';
import { ParameterTable } from './parameter-table.tsx';

const INTROS: Record<ModelKey, string> = {
  threeNode: 'The water above, between and below the elements.',
  oneNode: 'The water above the lower element, taken as mixed.',
};

interface ModelCardProps {
  fit: JobFit;
  judged: JudgedModels;
  model: ModelKey;
  picked: boolean;
}

export function ModelCard({ fit, judged, model: key, picked }: ModelCardProps): ReactNode {
  const units = useUnits();
  const model = judged[key];
  const badges = (
    <>
      {picked && <Badge size="lg">Recommended</Badge>}
      {model ? <StatusBadge status={model.verdict} /> : <StatusBadge status="info">Not determined</StatusBadge>}
    </>
  );
  return (
    <Panel title={`${MODEL_TITLES[key]} model`} actions={badges}>
      <Text size="sm" c="dimmed" mt={-8}>
        {INTROS[key]}
      </Text>
      {model ? (
        <>
          <ParameterTable rows={parameterRows(model, units, fixedParameters(fit.settings))} />
          <Text size="sm">
            {fit.model.method === 'label' && model.rmseK === null
              ? 'Not measured: the intervals show how tanks of this size differ.'
              : `Its own free-running error: ${scoreText(model, units)}.`}
            {fit.model.layered && model.verdict !== 'fail' && ' In service, the probes correct it at every step.'}
          </Text>
        </>
      ) : (
        <Text size="sm">{findingText(whyUndetermined(key, fit.findings), units)}</Text>
      )}
    </Panel>
  );
}
