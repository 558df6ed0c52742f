import { Button, Group, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { JobImport } from '../../../shared/job/job.ts';
import { fileLabels } from '../../../shared/log/import/notes.ts';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import type { ImportDraft } from './import-draft.ts';

export function ImportedLogs({ onReview }: { onReview(draft: ImportDraft): void }): ReactNode {
  const { folder, job } = useJob();
  const { show } = useWorkspace();
  const removing = useAction('removeImport');
  const locating = useAction('importedPaths');
  const [doomedId, setDoomedId] = useState<string>();
  if (job.imports.length === 0) return null;

  const review = async (id: string, options: JobImport['options']): Promise<void> => {
    const paths = await locating.run({ folder, id });
    if (paths) onReview({ paths, options, reviewedId: id });
  };
  return (
    <Panel title="Logs in this job" actions={<Button onClick={() => show('fit')}>Fit the models</Button>}>
      <Table>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Files</Table.Th>
            <Table.Th>Added</Table.Th>
            <Table.Td w={440} />
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {job.imports.map(({ id, files, at, options }) => (
            <Table.Tr key={id}>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                {fileLabels(files).join(', ')}
                {options.where && (
                  <Text size="sm" c="dimmed">
                    {options.where.map(({ column, value }) => `${column} is ${value}`).join(', ')}
                  </Text>
                )}
              </Table.Td>
              <Table.Td>{new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}</Table.Td>
              <Table.Td>
                <Group gap="xs" justify="flex-end" wrap="nowrap">
                  {doomedId === id && (
                    <>
                      <Text size="sm">This deletes the job's copy.</Text>
                      <Button
                        color="red"
                        size="compact-sm"
                        loading={removing.busy}
                        onClick={() => removing.run({ folder, id })}
                      >
                        Delete
                      </Button>
                    </>
                  )}
                  {doomedId !== id && (
                    <Button variant="default" size="compact-sm" onClick={() => review(id, options)}>
                      Review
                    </Button>
                  )}
                  <Button
                    variant="default"
                    size="compact-sm"
                    onClick={() => setDoomedId(doomedId === id ? undefined : id)}
                  >
                    {doomedId === id ? 'Keep' : 'Remove'}
                  </Button>
                </Group>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      <FailureAlert failure={removing.failure ?? locating.failure} />
    </Panel>
  );
}
