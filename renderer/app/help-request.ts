import type { ScreenName } from '../../shared/api/desktop/screens.ts';

/** The entry that Help is to open at, and the screen whose link asked for it. */
export const helpRequest: { current?: { topicId: string; from: ScreenName } } = {};
