import { type CSSVariablesResolver, createTheme } from '@mantine/core';

export const FONT_FAMILY = '"Inter Variable", system-ui, Arial, sans-serif';

export const THEME = createTheme({
  colors: {
    blue: [
      '#e9f3fb',
      '#d3e5f5',
      '#a5c9eb',
      '#8dbde9',
      '#74b0e6',
      '#4a93d3',
      '#2f7dc0',
      '#1f6cae',
      '#175c99',
      '#12395b',
    ],
  },
  primaryColor: 'blue',
  primaryShade: { light: 8, dark: 7 },
  defaultRadius: 'md',
  fontFamily: FONT_FAMILY,
  headings: {
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.5rem' }, h2: { fontSize: '1.1rem' }, h3: { fontSize: '1rem' } },
  },
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    Badge: { defaultProps: { tt: 'none', variant: 'light' } },
    Modal: { defaultProps: { centered: true, closeButtonProps: { 'aria-label': 'Close' } } },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Dismiss' } } },
    NumberInput: { defaultProps: { hideControls: true } },
  },
});

/** Mantine's greys and warm colours, moved far enough for a 4.5 to 1 contrast. */
export const readableColors: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#565f69',
    '--mantine-color-placeholder': '#6b737c',
    '--mantine-color-error': '#b42020',
    '--mantine-color-anchor': '#175c99',
    '--mantine-color-red-text': '#b42020',
    '--mantine-color-red-light-color': '#a61e1e',
    '--mantine-color-green-text': '#1b6b2c',
    '--mantine-color-green-light-color': '#1b6b2c',
    '--mantine-color-green-filled': '#23782f',
    '--mantine-color-yellow-text': '#7a4f00',
    '--mantine-color-yellow-light-color': '#7a4f00',
    '--mantine-color-orange-text': '#a03608',
    '--mantine-color-orange-light-color': '#a03608',
  },
  dark: {
    '--mantine-color-dimmed': '#a9aeb4',
    '--mantine-color-placeholder': '#9a9fa5',
    '--mantine-color-error': '#ff9b9b',
    '--mantine-color-red-filled': '#c92a2a',
    '--mantine-color-green-filled': '#23782f',
  },
});
