export const NUMBER_FORMATS = ['signed', 'unsigned', 'hex', 'binary', 'fraction'] as const;

export type NumberFormat = (typeof NUMBER_FORMATS)[number];

export function formatWord(word: number, format: NumberFormat): string {
  switch (format) {
    case 'signed':
      return String(word);
    case 'unsigned':
      return String(word >>> 0);
    case 'hex':
      return `0x${(word >>> 0).toString(16)}`;
    case 'binary':
      return `0b${(word >>> 0).toString(2).padStart(32, '0')}`;
    case 'fraction':
      // Cut, as `printf` does: rounding would show the largest word as 1.
      return `${word < 0 ? '-' : ''}${(Math.floor((Math.abs(word) / 2 ** 31) * 1e6) / 1e6).toFixed(6)}`;
  }
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));
