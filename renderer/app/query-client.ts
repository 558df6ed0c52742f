import { QueryClient } from '@tanstack/react-query';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // Answers come from this computer, so being offline is no reason to wait.
      networkMode: 'always',
      // An answer lasts while a screen shows it, and until an action outdates it.
      gcTime: 0,
      staleTime: Number.POSITIVE_INFINITY,
      refetchOnMount: 'always',
      refetchIntervalInBackground: true,
    },
  },
});

// Opening a job puts it here a moment before any screen asks for it.
queryClient.setQueryDefaults(['readJob'], { gcTime: 60_000 });

/** Asks again for all that is on screen. Resolves once the open job has been read, which slower answers do not hold up. */
export async function refreshQueries(): Promise<void> {
  // An answer that is on its way may be from before the change.
  await queryClient.cancelQueries();
  void queryClient.invalidateQueries();
  await queryClient.refetchQueries({ queryKey: ['readJob'], type: 'active' }, { cancelRefetch: false });
}

/** For a change that no fit, plot or controller has a part in. */
export function rereadJobs(): void {
  for (const name of ['readJob', 'listJobs']) void queryClient.invalidateQueries({ queryKey: [name] });
}
