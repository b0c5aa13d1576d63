import type { Shape } from '../model/tree.js';

type Spelt = number | string | readonly Spelt[];

/** A value as it would be typed. An array or a stack that has a shape is written as Janus prints one. */
export function spellValue(value: Spelt, shape?: Shape['kind']): string {
  if (typeof value !== 'object') return String(value);
  const items = value.map((item) => spellValue(item, shape)).join(', ');
  if (shape === 'stack') return value.length === 0 ? 'nil' : `<${items}]`;
  return shape === 'array' ? `{${items}}` : `[${items}]`;
}
