/** A program with its settings: what a draft keeps and a link carries. */

export const ARRAY_STYLES = ['plot', 'words', 'bits'] as const;

export interface ArrayChoice {
  /** Several arrays are added up. */
  readonly names: readonly string[];
  readonly style: (typeof ARRAY_STYLES)[number];
  /** The pixels in a row of a picture; 0 lets the array's shape decide. */
  readonly width: number;
}

export interface ProgramDocument {
  readonly name: string;
  readonly text: string;
  readonly input: string;
  readonly inputFormat: 'numbers' | 'bytes';
  readonly inputLength: boolean;
  readonly optimise: boolean;
  readonly wrap: boolean;
  readonly array?: ArrayChoice;
}

export const DEFAULT_SETTINGS = {
  input: '',
  inputFormat: 'numbers',
  inputLength: false,
  optimise: false,
  wrap: false,
} as const;

const LONGEST_NAME = 200;
const MOST_ARRAYS = 8;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function arrayChoiceOf(value: unknown): ArrayChoice | undefined {
  if (!isRecord(value)) return undefined;
  const { width } = value;
  const names = Array.isArray(value.names) ? value.names.filter((name) => typeof name === 'string') : [];
  const style = ARRAY_STYLES.find((each) => each === value.style);
  const isWidth = typeof width === 'number' && Number.isSafeInteger(width) && width >= 0;
  return names.length > 0 && style && isWidth
    ? { names: names.slice(0, MOST_ARRAYS), style, width }
    : undefined;
}

/** Takes only the known fields of stored data, which anyone may have written. */
export function documentOf(value: unknown): ProgramDocument | undefined {
  if (!isRecord(value)) return undefined;
  const { name, text, input, inputFormat, inputLength, optimise, wrap } = value;
  if (typeof name !== 'string' || typeof text !== 'string' || typeof input !== 'string') return undefined;
  const array = arrayChoiceOf(value.array);
  return {
    name: name.slice(-LONGEST_NAME),
    text,
    input,
    inputFormat: inputFormat === 'bytes' ? 'bytes' : 'numbers',
    inputLength: inputLength === true,
    optimise: optimise === true,
    wrap: wrap === true,
    ...(array && { array }),
  };
}
