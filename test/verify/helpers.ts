import { AssertionError } from 'node:assert';
import { readFileSync } from 'node:fs';
import { assertReversible, compile } from '../../src/index.js';

export const routines = (source, options = {}) => compile(source, { requireMain: false, ...options });

export const faultText = (name) => readFileSync(`test/verify/faults/${name}`, 'utf8');

export const fault = (name) => routines(faultText(name), { file: name });

export const failure = (t, program, options) =>
  t.throws(() => assertReversible(program, { sub: 'f', seed: 1, ...options }), {
    instanceOf: AssertionError,
  });

export const passes = (program, options = {}) =>
  assertReversible(program, { sub: 'f', seed: 1, runs: 60, ...options });

/** A routine that breaks a rule just when the condition holds. */
export const wrongWhen = (parameters, condition, more = '') =>
  routines(`${more} (defsub f (${parameters}) (scope flag (if ${condition} then (flag ++))))`);

export const janus = (source, options = {}) =>
  routines(`${source}\nprocedure main() skip`, { language: 'janus', ...options });
