import { Box, Divider, Group, NavLink, Text } from '@mantine/core';
import {
  type Icon,
  IconChartLine,
  IconClipboardText,
  IconCoin,
  IconCpu,
  IconFileExport,
  IconFileImport,
  IconFlame,
  IconFolders,
  IconHelp,
  IconPlugConnected,
  IconScale,
  IconUpload,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import {
  isJobScreen,
  JOB_SCREEN_NAMES,
  JOB_SCREENS,
  type JobScreenName,
  type ScreenName,
} from '../../shared/api/desktop/screens.ts';
import { useWorkspace } from './workspace.ts';

const ICONS: Record<JobScreenName, Icon> = {
  details: IconClipboardText,
  connect: IconPlugConnected,
  test: IconFlame,
  import: IconFileImport,
  fit: IconChartLine,
  compare: IconScale,
  savings: IconCoin,
  export: IconFileExport,
  install: IconUpload,
  controller: IconCpu,
};

export function Navigation(): ReactNode {
  return (
    <nav aria-label="Screens">
      <Group gap="xs" h={52} px={8} style={{ flexShrink: 0 }}>
        <img src="icon.svg" alt="" width={28} height={28} />
        <Text fw={700} size="lg">
          TankFit
        </Text>
      </Group>
      <Link to="jobs" label="All jobs" icon={IconFolders} />
      <Divider my={6} />
      {JOB_SCREEN_NAMES.map((name) => (
        <Link key={name} to={name} label={JOB_SCREENS[name]} icon={ICONS[name]} />
      ))}
      <Box flex={1} />
      <Link to="help" label="Help" icon={IconHelp} />
    </nav>
  );
}

function Link({ to, label, icon: LinkIcon }: { to: ScreenName; label: string; icon: Icon }): ReactNode {
  const { screen, open, show } = useWorkspace();
  return (
    <NavLink
      component="button"
      label={label}
      leftSection={<LinkIcon size={19} stroke={1.7} aria-hidden />}
      active={screen === to}
      aria-current={screen === to ? 'page' : undefined}
      disabled={isJobScreen(to) && !open}
      aria-disabled={isJobScreen(to) && !open}
      onClick={() => show(to)}
      fw={screen === to ? 650 : undefined}
      bdrs="md"
      style={{ flexShrink: 0 }}
    />
  );
}
