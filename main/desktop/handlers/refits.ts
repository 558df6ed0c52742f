import type { REFIT_CALLS } from '../../../shared/api/desktop/refits.ts';
import { clientOf } from './controller.ts';
import type { Handlers } from './handler.ts';

const liveIn = (): Promise<typeof import('../../controller/client/live-in.ts')> =>
  import('../../controller/client/live-in.ts');

export const refitHandlers: Handlers<typeof REFIT_CALLS> = {
  refits: async ({ folder }) => {
    const client = await clientOf(folder);
    const [view, status] = await Promise.all([client.call('refits', {}), client.call('status', {})]);
    return { ...view, status };
  },
  chooseRefits: async ({ folder, ...body }) => (await clientOf(folder)).call('chooseRefits', { body }),
  refitNow: async ({ folder }) => (await clientOf(folder)).call('refitNow', {}),
  acceptRefit: async ({ folder, ...body }) => (await clientOf(folder)).call('acceptRefit', { body }),
  startLiveIn: async ({ folder, ...options }) => (await liveIn()).startLiveIn(await clientOf(folder), folder, options),
  stopLiveIn: async ({ folder }) => {
    const client = await clientOf(folder);
    await client.call('stopLiveIn', {});
    return (await liveIn()).collectLiveIn(client, folder);
  },
  collectLiveIn: async ({ folder }) => (await liveIn()).collectLiveIn(await clientOf(folder), folder),
};
