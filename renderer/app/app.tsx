import { Notifications } from '@mantine/notifications';
import { type ReactNode, Suspense, useEffect, useRef } from 'react';
import { isJobScreen } from '../../shared/api/desktop/screens.ts';
import { Busy } from '../components/busy.tsx';
import { dismissFailures } from '../components/notify.tsx';
import { FaultBoundary } from './fault-boundary.tsx';
import { Header } from './header.tsx';
import { LiveSessionProvider } from './live-session.tsx';
import { Navigation } from './navigation.tsx';
import { SCREENS } from './screens.ts';
import { TestBar } from './test-bar.tsx';
import { useMenuCommands } from './use-menu-commands.ts';
import { useWorkspaceState } from './use-workspace-state.ts';
import { useWorkspace, WorkspaceContext } from './workspace.ts';

export function App(): ReactNode {
  const workspace = useWorkspaceState();
  return (
    workspace && (
      <WorkspaceContext value={workspace}>
        <LiveSessionProvider>
          <Shell />
        </LiveSessionProvider>
      </WorkspaceContext>
    )
  );
}

function Shell(): ReactNode {
  const { screen, open } = useWorkspace();
  const main = useRef<HTMLElement>(null);
  const Current = SCREENS[screen];
  const place = `${screen} ${open?.folder}`;
  useMenuCommands();

  // biome-ignore lint/correctness/useExhaustiveDependencies: each new screen starts at its top, with the keyboard in it
  useEffect(() => {
    dismissFailures();
    main.current?.scrollTo(0, 0);
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [place]);

  return (
    <div className="shell">
      <Navigation />
      <Header />
      <TestBar />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it */}
      <main ref={main} tabIndex={0}>
        <FaultBoundary key={place} draftOwner={open && isJobScreen(screen) ? open.folder : null}>
          <Suspense fallback={<Busy label="Opening…" />}>
            <Current />
          </Suspense>
        </FaultBoundary>
      </main>
      <Notifications className="notes" withinPortal={false} position="bottom-right" limit={2} containerWidth="100%" />
    </div>
  );
}
