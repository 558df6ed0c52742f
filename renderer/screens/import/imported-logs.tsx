import { Button, Group, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';

export function ImportedLogs(): ReactNode {
  const { folder, job, reloadJob } = useJob();
  const { show } = useWorkspace();
  const removing = useAction('removeImport');
  const [doomedId, setDoomedId] = useState<string>();
  if (job.imports.length === 0) return null;

  const remove = async (id: string): Promise<void> => {
    await removing.run({ folder, id });
    await reloadJob();
  };
  return (
    <Panel title="Logs in this job" actions={<Button onClick={() => show('fit')}>Fit the models</Button>}>
      <Table>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Files</Table.Th>
            <Table.Th>Added</Table.Th>
            <Table.Td w={380} />
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {job.imports.map(({ id, files, at }) => (
            <Table.Tr key={id}>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>{files.join(', ')}</Table.Td>
              <Table.Td>{new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}</Table.Td>
              <Table.Td>
                <Group gap="xs" justify="flex-end" wrap="nowrap">
                  {doomedId === id && (
                    <>
                      <Text size="sm">This deletes the job's copy.</Text>
                      <Button color="red" size="compact-sm" loading={removing.busy} onClick={() => remove(id)}>
                        Delete
                      </Button>
                    </>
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
      <FailureAlert failure={removing.failure} />
    </Panel>
  );
}
