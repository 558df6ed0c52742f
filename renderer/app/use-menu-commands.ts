import { useEffect } from 'react';
import { notifyFailure } from '../components/notify.tsx';
import { callMain, listenToMain } from './main-process.ts';
import { useWorkspace, type Workspace } from './workspace.ts';

/** Opens the job whose folder a call comes up with, if it does. */
export async function openJobFrom(
  source: 'chooseJobFolder' | 'openJobFile' | 'createExampleJob',
  { openJob }: Workspace,
): Promise<void> {
  const folder = await callMain(source, {}).catch(notifyFailure);
  if (folder) await openJob(folder);
}

export function useMenuCommands(): void {
  const workspace = useWorkspace();
  useEffect(
    () =>
      listenToMain((event) => {
        if (event.kind !== 'menu') return;
        if (event.command === 'show-screen') workspace.show(event.screen);
        else if (event.command === 'open-job') void workspace.openJob(event.folder);
        else if (event.command === 'open-job-folder') void openJobFrom('chooseJobFolder', workspace);
        else if (event.command === 'open-job-file') void openJobFrom('openJobFile', workspace);
        else if (event.command === 'open-example') void openJobFrom('createExampleJob', workspace);
      }),
    [workspace],
  );
}
