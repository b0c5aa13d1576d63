/** The controls for a program's input and for how it is compiled. */
import type { ProgramDocument } from '../stored/document.js';
import { byId } from './dom.js';

export type Settings = Omit<ProgramDocument, 'name' | 'text' | 'array'>;

const field = (id: string) => byId<HTMLInputElement>(id);

export function readSettings(): Settings {
  return {
    input: field('input').value,
    inputFormat: field('input-format').value === 'bytes' ? 'bytes' : 'numbers',
    inputLength: field('input-length').checked,
    optimise: field('optimise').checked,
    wrap: field('wrap').checked,
  };
}

export function showSettings({ input, inputFormat, inputLength, optimise, wrap }: Settings): void {
  [field('input').value, field('input-format').value] = [input, inputFormat];
  [field('input-length').checked, field('optimise').checked, field('wrap').checked] = [
    inputLength,
    optimise,
    wrap,
  ];
}

/** `isTyped` tells work that must be kept from a mere switch. */
export function onSettingsChange(tell: (isTyped: boolean) => void): void {
  for (const id of ['input', 'input-format', 'input-length', 'optimise', 'wrap'])
    field(id).addEventListener('input', () => tell(id === 'input'));
}
