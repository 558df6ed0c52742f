import { Checkbox, Code, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { type Failure, toFailure } from '../../../shared/errors.ts';
import { findingText, withoutFlags } from '../../../shared/identify/findings/finding-text.ts';
import {
  EXPORT_FORMATS,
  EXPORTERS,
  type ExportedFile,
  type ExportFormat,
  type ExportRequest,
  exportModel,
} from '../../../shared/model-file/export/export-model.ts';
import type { Exporter } from '../../../shared/model-file/export/subject.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { MODEL_KEYS, type ModelFile, type ModelKey } from '../../../shared/model-file/schema.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel } from '../../components/screen.tsx';
import { SaveButton } from './save-button.tsx';

const FORMAT_OPTIONS = EXPORT_FORMATS.map((value) => ({ value, label: EXPORTERS[value].title }));
const MODEL_TITLES: Record<ModelKey, string> = { oneNode: 'One node', threeNode: 'Three nodes' };

function preview(file: ModelFile, request: ExportRequest): { exported?: ExportedFile; failure?: Failure } {
  try {
    return { exported: exportModel(file, request) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function ModelPanel({ file }: { file: ModelFile }): ReactNode {
  const { folder } = useJob();
  const [format, setFormat] = useState<ExportFormat>('json');
  const [wanted, setWanted] = useState<ModelKey>();
  const [diagnostic, setDiagnostic] = useState(false);
  const { models, holdsBoth }: Pick<Exporter, 'models' | 'holdsBoth'> = EXPORTERS[format];
  const model = models.find((key) => key === wanted);
  const units = useUnits();
  const gate = useMemo(() => judgeModelFile(file), [file]);
  const request = useMemo(() => ({ format, model, diagnostic }), [format, model, diagnostic]);
  const { exported, failure } = useMemo(() => preview(file, request), [file, request]);
  const modelOptions = [
    { value: '', label: models.length === 0 ? 'Layered' : holdsBoth ? 'Both' : 'Best usable' },
    ...MODEL_KEYS.map((key) => ({
      value: key,
      label: MODEL_TITLES[key],
      disabled: !file[key] || !models.includes(key),
    })),
  ];
  return (
    <Panel title="Model" intro="Each format is written in its own units, whatever this window shows.">
      <Group align="flex-end" gap="sm">
        <NativeSelect
          label="Format"
          data={FORMAT_OPTIONS}
          value={format}
          onChange={(event) => setFormat(event.target.value as ExportFormat)}
        />
        <NativeSelect
          label="Nodes"
          data={modelOptions}
          value={model ?? ''}
          onChange={(event) => setWanted(MODEL_KEYS.find((key) => key === event.target.value))}
        />
        <SaveButton
          variant="filled"
          ml="auto"
          disabled={!exported}
          save={() => callMain('saveModelExport', { folder, request })}
        >
          Save model…
        </SaveButton>
      </Group>
      {MODEL_KEYS.some((key) => file[key] && !gate[key].usable) && (
        <Checkbox
          label="Diagnostic export: include a failed model, marked as not deployable"
          checked={diagnostic}
          onChange={(event) => setDiagnostic(event.target.checked)}
        />
      )}
      <FailureAlert
        failure={failure && { ...failure, message: findingText(failure.message, units) }}
        title="This cannot be exported"
      />
      {exported && <Preview exported={exported} />}
    </Panel>
  );
}

function Preview({ exported: { caveats, fileName, text } }: { exported: ExportedFile }): ReactNode {
  return (
    <Stack gap={6}>
      {caveats.map((caveat) => (
        <Group key={caveat} gap="xs" wrap="nowrap" align="flex-start">
          <StatusIcon status="info" size={18} />
          <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
            {withoutFlags(caveat)}
          </Text>
        </Group>
      ))}
      <Text size="xs" c="dimmed">
        Preview of {fileName}
      </Text>
      <Code key={fileName} block role="region" aria-label="Preview" tabIndex={0} h={290} style={{ overflow: 'auto' }}>
        {text}
      </Code>
    </Stack>
  );
}
