import { app, type BrowserWindow, dialog } from 'electron';
import { changeSettings } from './settings.ts';

interface QuitStep {
  /** What quitting now would interrupt, if anything. */
  warning?(): string | undefined;
  finish(): Promise<void> | void;
  /** What `finish` could not do, and the user now has to. */
  leftUndone?(): string | undefined;
}

const steps: QuitStep[] = [];

/** Registers work that must end properly, such as handing a heater back, before the app goes. */
export function beforeQuit(step: QuitStep): void {
  steps.push(step);
}

async function userAgrees(window: BrowserWindow): Promise<boolean> {
  const warnings = steps.flatMap((step) => step.warning?.() ?? []);
  if (warnings.length === 0) return true;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'A test is running.',
    detail: warnings.join('\n\n'),
    buttons: ['Keep testing', 'Stop the test and quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

async function finishAndExit(window?: BrowserWindow): Promise<void> {
  await Promise.allSettled(steps.map(async (step) => step.finish()));
  await changeSettings({});
  const detail = steps.flatMap((step) => step.leftUndone?.() ?? []).join('\n\n');
  if (detail && window)
    await dialog.showMessageBox(window, { type: 'error', message: 'Check the heater now.', detail });
  else if (detail) console.error(detail);
  app.exit();
}

/** Closing the window quits, on every system: a test must never run on out of sight. */
export function quitThrough(window: BrowserWindow): void {
  let asking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    if (await userAgrees(window)) await finishAndExit(window);
    asking = false;
  });
  // Nobody is there to ask when the system ends the program.
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => void finishAndExit());
}
