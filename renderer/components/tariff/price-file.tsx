import { Alert, Button, Group, Text } from '@mantine/core';
import { IconHelpCircle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { OpenedPrices } from '../../../shared/api/desktop/prices.ts';
import { PRICE_UNIT_LABELS, PRICE_UNITS, type PriceOptions } from '../../../shared/control/tariff/price-options.ts';
import type { PriceReading } from '../../../shared/control/tariff/read-tariff.ts';
import type { Failure } from '../../../shared/errors.ts';
import { useAction } from '../../hooks/use-action.ts';
import { FailureAlert } from '../failure-alert.tsx';
import { FindingList } from '../finding-list.tsx';

const CHOICE_LABELS: Partial<Record<keyof PriceOptions, Record<string, string>>> = {
  unit: PRICE_UNIT_LABELS,
  dateOrder: { dmy: 'Day first', mdy: 'Month first' },
  decimalMark: { point: 'The point', comma: 'The comma' },
};

interface PriceFile {
  /** The latest that was read to the end. */
  last?: PriceReading;
  question?: OpenedPrices['question'];
  failure?: Failure;
  open(): void;
  answer(setting: keyof PriceOptions, choice: string): void;
  forget(): void;
}

/** Opens a file of prices, and reads it again with each answer. `onRead` is called once no question is left. */
export function usePriceFile(timeZone: string, onRead: (reading: PriceReading) => void): PriceFile {
  const opening = useAction('openTariffFile');
  const [state, setState] = useState<Pick<PriceFile, 'last' | 'question'> & { answers?: PriceOptions }>({});
  const read = async (answers?: PriceOptions): Promise<void> => {
    const opened = await opening.run({ timeZone, answers });
    if (opened === null) return;
    setState({ last: opened?.reading ?? state.last, question: opened?.question, answers });
    if (opened?.reading) onRead(opened.reading);
  };
  return {
    ...state,
    failure: opening.failure,
    open: () => void read(),
    answer: (setting, choice) => void read({ ...state.answers, [setting]: choice }),
    forget: () => setState({}),
  };
}

function Choices({
  file,
  setting,
  choices,
}: {
  file: PriceFile;
  setting: keyof PriceOptions;
  choices: string[];
}): ReactNode {
  return choices.map((choice) => (
    <Button key={choice} variant="default" size="xs" onClick={() => file.answer(setting, choice)}>
      {CHOICE_LABELS[setting]?.[choice] ?? choice}
    </Button>
  ));
}

interface ReportProps {
  file: PriceFile;
  timeZone: string;
  onTimeZoneChange(timeZone: string): void;
}

const offsetsIn = (timeZone: string): string =>
  [0, 6].map((month) => new Date(Date.UTC(new Date().getFullYear(), month)).toLocaleString('en', { timeZone })).join();

export function PriceFileReport({ file, timeZone, onTimeZoneChange }: ReportProps): ReactNode {
  const { question, failure, last } = file;
  if (failure) return <FailureAlert title="Those prices could not be read" failure={failure} />;
  if (question) {
    return (
      <Alert color="yellow" icon={<IconHelpCircle aria-hidden />} title="A question about those prices">
        <Text size="sm">{question.doubt}</Text>
        <Group gap="xs" mt="xs">
          <Choices file={file} setting={question.setting} choices={question.choices} />
          <Button variant="subtle" size="xs" onClick={file.forget}>
            Cancel
          </Button>
        </Group>
      </Alert>
    );
  }
  if (!last) return null;
  const fileZone = last.timeZone;
  return (
    <>
      {last.notes.length > 0 && <FindingList findings={last.notes} />}
      {last.notes.some(({ code }) => code === 'price-level') && (
        <Group gap="xs">
          <Choices file={file} setting="unit" choices={[...PRICE_UNITS]} />
        </Group>
      )}
      {last.otherColumns.length > 0 && (
        <Group gap="xs">
          <Choices file={file} setting="column" choices={last.otherColumns} />
        </Group>
      )}
      {fileZone && offsetsIn(fileZone) !== offsetsIn(timeZone) && (
        <Group gap="xs">
          <Text size="sm">These prices are for a place with another clock than {timeZone}.</Text>
          <Button variant="default" size="xs" onClick={() => onTimeZoneChange(fileZone)}>
            Use {fileZone}
          </Button>
        </Group>
      )}
    </>
  );
}
