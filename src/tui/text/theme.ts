import type { TextProps } from 'ink';

type Look = Omit<TextProps, 'children' | 'wrap'>;

/** Each style in colour, then without. Only the 16 named colours are used, no text is yellow, and a mark's text has the background's colour, so it suits light terminals too. */
const looks = {
  faint: [{ dimColor: true }, { dimColor: true }],
  strong: [{ bold: true }, { bold: true }],
  comment: [{ color: 'gray' }, { dimColor: true }],
  keyword: [{ color: 'blueBright', bold: true }, { bold: true }],
  operator: [{ bold: true }, {}],
  number: [{ color: 'cyan' }, {}],
  string: [{ color: 'green' }, {}],
  label: [{ color: 'magenta' }, {}],
  key: [{ color: 'blueBright', bold: true }, { bold: true }],
  focus: [{ color: 'blueBright', bold: true }, { bold: true }],
  selected: [{ inverse: true }, { inverse: true }],
  underlined: [{ underline: true }, { underline: true }],
  changed: [
    { color: 'black', backgroundColor: 'yellowBright' },
    { bold: true, underline: true },
  ],
  error: [{ color: 'redBright', bold: true }, { bold: true }],
  warning: [{ color: 'magenta', bold: true }, {}],
  forward: [{ color: 'green' }, {}],
  backward: [{ color: 'magentaBright' }, {}],
  'forward-mark': [{ color: 'green', inverse: true }, { inverse: true }],
  'backward-mark': [{ color: 'magentaBright', inverse: true }, { inverse: true }],
  'error-mark': [{ color: 'whiteBright', backgroundColor: 'red' }, { inverse: true }],
  'frame-mark': [{ color: 'cyan', inverse: true }, { underline: true }],
  partner: [{ color: 'magenta', bold: true }, { bold: true }],
  cool: [{ color: 'blueBright' }, { dimColor: true }],
  warm: [{ color: 'magenta' }, {}],
  hot: [{ color: 'redBright' }, { bold: true }],
} satisfies Record<string, readonly [Look, Look]>;

export type Style = keyof typeof looks;

export const lookOf = (style: Style, colour: boolean): Look => looks[style][colour ? 0 : 1];

/** What is current takes the colour of time's direction. */
export const timeStyle = (direction: number) => (direction > 0 ? 'forward' : 'backward');
