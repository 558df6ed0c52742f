import { useEffect } from 'react';
import { notifyFailure } from '../components/notify.tsx';
import { callMain, listenToMain } from './main-process.ts';
import { useWorkspace, type Workspace } from './workspace.ts';

export async function openJobFolder({ openJob }: Workspace): Promise<void> {
  const folder = await callMain('chooseJobFolder', {}).catch(notifyFailure);
  if (folder) await openJob(folder);
}

export async function openJobFile({ openJob }: Workspace): Promise<void> {
  const folder = await callMain('openJobFile', {}).catch(notifyFailure);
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
        else if (event.command === 'open-job-folder') void openJobFolder(workspace);
        else if (event.command === 'open-job-file') void openJobFile(workspace);
      }),
    [workspace],
  );
}
