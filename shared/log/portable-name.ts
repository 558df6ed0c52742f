/** Cygwin, WSL and macOS shares keep a character that Windows forbids at this distance, in the private-use area. */
const PRIVATE_USE = 0xf000;
const FORBIDDEN = /[:*?"<>|]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./gi;

/** A file's name in a form that every system can store. Most names stay as they are. */
export const portableName = (name: string): string =>
  name.replace(FORBIDDEN, (character) => String.fromCharCode(PRIVATE_USE + character.charCodeAt(0)));

export const originalName = (name: string): string =>
  name.replace(/[\uf020-\uf07e]/g, (character) => String.fromCharCode(character.charCodeAt(0) - PRIVATE_USE));
