/** The project's samples, as build.js has embedded them. */
import { sampleTexts } from './samples.generated.js';
import { DEFAULT_SETTINGS, type ArrayChoice, type ProgramDocument } from './stored/document.js';

export const OPENING_SAMPLE = 'schroedinger.r';

const ARRAYS_WORTH_WATCHING: Readonly<Record<string, ArrayChoice>> = {
  'schroedinger.r': { names: ['density'], style: 'plot', width: 0 },
  'lattice-gas.r': { names: ['east', 'west', 'north', 'south'], style: 'bits', width: 32 },
};

/** Those in a folder are parts of the others. */
export const sampleNames = Object.keys(sampleTexts).filter((name) => !name.includes('/'));

export const sampleText = (path: string): string | undefined =>
  Object.hasOwn(sampleTexts, path) ? sampleTexts[path] : undefined;

export function sampleDocument(name: string): ProgramDocument {
  return { ...DEFAULT_SETTINGS, name, text: sampleText(name) ?? '', array: ARRAYS_WORTH_WATCHING[name] };
}

/** What a new program starts as, by the name of its file. */
export const TEMPLATES = {
  'new.r': {
    title: 'R',
    text: '(defword x 0)\n\n(defmain main\n  (for i = 1 to 10\n    (x += i))\n  (println x))\n',
  },
  'new.ja': {
    title: 'Janus',
    text: 'procedure main()\n    int x\n    iterate int i = 1 to 10\n        x += i\n    end\n',
  },
  'new.pal': {
    title: 'Pendulum assembly',
    text: ';; pendulum pal file\n        ADDI $3 42\n        SHOW $0\n        SHOW $3\n        FINISH\n',
  },
};
