import { useEffect, useState } from 'react';
import type { SampleTable } from '../../../shared/job/samples.ts';
import { callMain } from '../../app/main-process.ts';

const POLL_MS = 1000;

/** A test's rows, fetched as they arrive. */
export function useSamples(folder: string): SampleTable {
  const [table, setTable] = useState<SampleTable>({ columns: [], firstRow: 0, rows: [] });
  useEffect(() => {
    let rows: SampleTable['rows'] = [];
    let timer: number | undefined;
    let wanted = true;
    const fetchMore = async (): Promise<void> => {
      // A lost link is reported with the status; the plot just waits.
      const more = await callMain('testSamples', { folder, fromRow: rows.length }).catch(() => undefined);
      if (!wanted) return;
      if (more && more.rows.length > 0) {
        rows = rows.concat(more.rows);
        setTable({ ...more, firstRow: 0, rows });
      }
      timer = window.setTimeout(fetchMore, POLL_MS);
    };
    void fetchMore();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [folder]);
  return table;
}
