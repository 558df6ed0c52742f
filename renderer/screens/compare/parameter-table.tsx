import { Badge, Button, Group, Stack, Table, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import { fixedParameters } from '../../../shared/identify/fixed.ts';
import { BOUNDED_NAMES } from '../../../shared/identify/result.ts';
import { overRowsText, type ParameterRow, parameterRows, whyUndetermined } from '../../../shared/identify/summary.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import { asJudged } from '../../../shared/model-file/as-judged.ts';
import type { ModelKey } from '../../../shared/model-file/schema.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusBadge } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { MODEL_TITLES } from '../fit/figures.ts';
import type { Fits } from '../fit/use-fits.ts';
import { describeSettings } from './fit-dialog.tsx';

/** Above this, the data fixes a mix of two parameters better than either one. */
const STRONG_CORRELATION = 0.7;

interface ParameterTableProps {
  fits: Fits;
  onEdit(fit: JobFit): void;
  onRemove(fit: JobFit): void;
}

function FitHeading({ fit, fits, onEdit, onRemove }: ParameterTableProps & { fit: JobFit }): ReactNode {
  const { name } = fit.settings;
  const isChosen = fit === fits.chosen;
  const button = (text: string, onClick: () => void): ReactNode => (
    <Button
      variant="default"
      size="compact-xs"
      aria-label={`${text} ${name}`}
      disabled={fits.fitting}
      onClick={onClick}
    >
      {text}
    </Button>
  );
  return (
    <Stack gap={4} align="flex-start">
      <Group gap={6}>
        {name}
        {isChosen && <Badge>In use</Badge>}
        {fit.staleBecause.length > 0 && (
          <StatusBadge status="warn" size="md">
            Stale
          </StatusBadge>
        )}
      </Group>
      <Text size="xs" c="dimmed">
        {describeSettings(fit.settings, useUnits())}
      </Text>
      <Group gap={4}>
        {fits.list?.hasData && button('Edit', () => onEdit(fit))}
        {!isChosen && button('Use', () => void fits.change('chooseFit', fit.id))}
        {!isChosen && button('Remove', () => onRemove(fit))}
      </Group>
    </Stack>
  );
}

function Row({ title, fits, cell }: { title: ReactNode; fits: JobFit[]; cell(fit: JobFit): ReactNode }): ReactNode {
  return (
    <Table.Tr>
      <Table.Th scope="row" fw={400}>
        {title}
      </Table.Th>
      {fits.map((fit) => (
        <Table.Td key={fit.id}>{cell(fit) ?? '–'}</Table.Td>
      ))}
    </Table.Tr>
  );
}

function ModelVerdict({ fit, model: key }: { fit: JobFit; model: ModelKey }): ReactNode {
  const units = useUnits();
  const model = asJudged(fit.model)[key];
  const codes = model?.findings.filter(({ severity }) => severity === model.verdict).map(({ code }) => code);
  return (
    <Group gap={6} py={2}>
      <StatusBadge status={model?.verdict ?? 'info'} size="md">
        {model ? undefined : 'Not determined'}
      </StatusBadge>
      <Text component="div" size="xs" c="dimmed">
        {model
          ? [...new Set(codes)].map((code) => (
              <div key={code}>
                <HelpLink kind="finding" code={code} titled />
              </div>
            ))
          : findingText(whyUndetermined(key, fit.findings), units)}
      </Text>
    </Group>
  );
}

function ModelRows({ fits, model: key }: { fits: JobFit[]; model: ModelKey }): ReactNode {
  const units = useUnits();
  const rowsOf = ({ model, settings }: JobFit): ParameterRow[] =>
    model[key] ? parameterRows(model[key], units, fixedParameters(settings)) : [];
  const names = fits.map(rowsOf).find((rows) => rows.length > 0) ?? [];
  return (
    <Fragment>
      <Row
        title={<b>{MODEL_TITLES[key]} model</b>}
        fits={fits}
        cell={(fit) => <ModelVerdict fit={fit} model={key} />}
      />
      {names.map(({ name, label }) => (
        <Row
          key={name}
          title={`${label}, ${name}`}
          fits={fits}
          cell={(fit) => {
            const row = rowsOf(fit).find((candidate) => candidate.name === name);
            return (
              row && (
                <>
                  {row.value}{' '}
                  <Text span size="xs" c="dimmed">
                    ({row.interval})
                  </Text>
                </>
              )
            );
          }}
        />
      ))}
      {names.length > 0 && (
        <Row
          title="Own free-running error"
          fits={fits}
          cell={({ model }) =>
            units.difference.format(model[key]?.rmseK) +
            overRowsText(model[key]?.rmseK == null ? undefined : model[key].fittedShare)
          }
        />
      )}
    </Fragment>
  );
}

function strongCorrelations({ correlations }: JobFit): ReactNode {
  if (!correlations) return undefined;
  const { names, matrix } = correlations;
  const pairs = names.flatMap((first, row) =>
    names.flatMap((second, column) =>
      column > row && Math.abs(matrix[row][column]) >= STRONG_CORRELATION
        ? [`${matrix[row][column].toFixed(2)}: ${BOUNDED_NAMES[first]} with ${BOUNDED_NAMES[second]}`]
        : [],
    ),
  );
  if (pairs.length === 0) return 'None';
  return pairs.map((pair) => (
    <Text key={pair} size="xs">
      {pair}
    </Text>
  ));
}

export function ParameterTable(props: ParameterTableProps): ReactNode {
  const { difference } = useUnits();
  const fits = props.fits.list?.fits ?? [];
  return (
    <Table.ScrollContainer
      minWidth={240 + 210 * fits.length}
      type="native"
      tabIndex={0}
      role="group"
      aria-label="Parameters of each fit"
    >
      <Table className="sticky-labels" verticalSpacing={3} tabularNums layout="fixed">
        <Table.Thead>
          <Table.Tr style={{ verticalAlign: 'top' }}>
            <Table.Th w={240}>Value (95% interval)</Table.Th>
            {fits.map((fit) => (
              <Table.Th key={fit.id} pb="xs">
                <FitHeading {...props} fit={fit} />
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <ModelRows fits={fits} model="threeNode" />
          <ModelRows fits={fits} model="oneNode" />
          <Row
            title={<b>Error of the layered fit</b>}
            fits={fits}
            cell={({ model }) =>
              difference.format(model.layered?.rmseK) +
              overRowsText(model.layered?.rmseK == null ? undefined : model.layered.fittedShare)
            }
          />
          <Row title="Strong correlations" fits={fits} cell={strongCorrelations} />
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}
