import './app/zod-without-eval.ts';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.tsx';
import { queryClient } from './app/query-client.ts';
import { ignoreSecondClicks } from './app/single-clicks.ts';
import { readableColors, THEME } from './app/theme.ts';

const nonce = document.querySelector<HTMLMetaElement>('meta[name="style-nonce"]')?.content ?? '';
// Mantine's scroll lock takes its nonce from this global.
Object.assign(globalThis, { __webpack_nonce__: nonce });

ignoreSecondClicks();

createRoot(document.getElementById('root') as HTMLElement).render(
  <MantineProvider
    theme={THEME}
    cssVariablesResolver={readableColors}
    defaultColorScheme="auto"
    getStyleNonce={() => nonce}
  >
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </MantineProvider>,
);
