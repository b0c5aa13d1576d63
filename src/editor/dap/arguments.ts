/** Refuses a request whose arguments are of the wrong kind, before it can change anything. */
import { DebugError } from '../../debug/data/errors.js';

const KINDS = {
  'a string': (value: unknown) => typeof value === 'string',
  'an integer': Number.isSafeInteger,
  'an object': (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'a list': Array.isArray,
};

/** A field is of one kind in all the requests that are answered here. */
const FIELDS: Readonly<Record<keyof typeof KINDS, string>> = {
  'a string': 'condition cwd dataId expression instructionReference memoryReference name path program value',
  'an integer':
    'count frameId instructionCount instructionOffset levels line offset sourceReference start startFrame variablesReference',
  'an object': 'source',
  'a list': 'breakpoints lines',
};

const KIND_OF_FIELD = new Map(
  Object.entries(FIELDS).flatMap(([kind, names]) =>
    names.split(' ').map((name) => [name, kind as keyof typeof KINDS]),
  ),
);

/** The fields that a request needs, and those that each of its `breakpoints` needs. */
const NEEDS = new Map<string, { readonly request: readonly string[]; readonly breakpoint?: string }>([
  ['launch', { request: ['program'] }],
  ['setBreakpoints', { request: ['source'], breakpoint: 'line' }],
  ['setFunctionBreakpoints', { request: ['breakpoints'], breakpoint: 'name' }],
  ['setInstructionBreakpoints', { request: ['breakpoints'], breakpoint: 'instructionReference' }],
  ['setDataBreakpoints', { request: ['breakpoints'], breakpoint: 'dataId' }],
  ['dataBreakpointInfo', { request: ['name'] }],
  ['variables', { request: ['variablesReference'] }],
  ['evaluate', { request: ['expression'] }],
  ['setVariable', { request: ['variablesReference', 'name', 'value'] }],
  ['setExpression', { request: ['expression', 'value'] }],
  ['disassemble', { request: ['memoryReference', 'instructionCount'] }],
]);

const malformed = (cause: string) => new DebugError(`the request is malformed: ${cause}`);

/** Some editors write null for a field that they leave out, and the copy does leave it out. */
function checkedObject(given: unknown, what: string, needed: readonly string[]): Record<string, unknown> {
  if (!KINDS['an object'](given)) throw malformed(`${what} must be an object`);
  const fields = Object.entries(given as object).filter(([, value]) => value !== null);
  for (const [name, value] of fields) {
    const kind = KIND_OF_FIELD.get(name);
    if (kind && !KINDS[kind](value)) throw malformed(`\`${name}\` must be ${kind}`);
  }
  const missing = needed.find((name) => !fields.some(([each]) => each === name));
  if (missing) throw malformed(`\`${missing}\` is missing`);
  return Object.fromEntries(fields);
}

export function checkedArguments(command: string, given: unknown): object {
  const { request = [], breakpoint } = NEEDS.get(command) ?? {};
  const args = checkedObject(given ?? {}, '`arguments`', request);
  if (args.source) args.source = checkedObject(args.source, '`source`', []);
  if (breakpoint && Array.isArray(args.breakpoints))
    args.breakpoints = args.breakpoints.map((each) => checkedObject(each, 'a breakpoint', [breakpoint]));
  return args;
}
