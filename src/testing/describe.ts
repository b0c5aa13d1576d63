/** A verdict in words. */
import type { Shape } from '../model/tree.js';
import type { Argument, List } from '../run/arguments.js';
import { spellValue } from '../run/spelling.js';
import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import { SHORT_ARRAY, type Case, type Undrawn } from './inputs.js';
import type { Check } from './trial.js';
import type { Verdict } from './verdict.js';

function claimOf(check: Check, { notation }: Verdict): string {
  const claims: Record<Check, string> = {
    violation: 'no violation',
    garbage: 'no garbage',
    'rcall-after-call': `\`${notation?.inverseCall}\` after \`call\` restores the arguments and static data`,
    'call-after-rcall': `\`call\` after \`${notation?.inverseCall}\` restores the arguments and static data`,
    'run-back': 'running back to cycle 0 restores every word',
  };
  return claims[check];
}

const WHY_UNDRAWN: Record<Undrawn['reason'], string> = {
  unchanged: 'nothing changes it',
  address: 'it holds an address',
  'some-addresses': 'only the words that hold addresses',
};

const MOST_SHOWN = 40;

const SHORTEST_REPEAT = 5;

function spell(value: Argument, shape?: Shape['kind']): string {
  const items = typeof value === 'object' ? value.map((item) => spellValue(item, shape)) : [];
  const repeats = items.length >= SHORTEST_REPEAT && new Set(items).size === 1;
  return repeats
    ? `${spellValue((value as List).slice(0, 1), shape)}*${items.length}`
    : spellValue(value, shape);
}

type Entry = [name: string, value: Argument];

const byIndex = (name: string, words: object): Entry[] =>
  Object.entries(words).map(([index, word]) => [`${name}[${index}]`, word as number]);

/** A long list that is nearly all zeros is given as zeros, and then its other words. */
function argumentEntries([name, value]: Entry): Entry[] {
  if (typeof value !== 'object' || value.length <= SHORT_ARRAY) return [[name, value]];
  const others = Object.entries(value).filter(([, word]) => word !== 0);
  if (4 * others.length > value.length) return [[name, value]];
  return [[name, value.map(() => 0)], ...byIndex(name, Object.fromEntries(others))];
}

/** Each input of a case, with the words of a long array one by one. */
function entriesOf({ args = {}, statics = {} }: Partial<Case>): Entry[] {
  const data = Object.entries(statics).flatMap(([name, value]): Entry[] =>
    typeof value === 'number' || Array.isArray(value) ? [[name, value as Argument]] : byIndex(name, value),
  );
  return [...Object.entries(args).flatMap(argumentEntries), ...data];
}

function listed(items: readonly string[]): string {
  const more = items.length > MOST_SHOWN ? `, and ${grouped(items.length - MOST_SHOWN)} more` : '';
  return items.slice(0, MOST_SHOWN).join(', ') + more;
}

/** A parameter that is passed the static data of its own name goes without saying. */
const describeCase = (inputs: Partial<Case>, notation: Verdict['notation']): string =>
  listed(
    entriesOf(inputs)
      .filter(([name, value]) => name !== value)
      .map(([name, value]) => `${name} = ${spell(value, notation?.shapes.get(name))}`),
  );

const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** The command that opens the failing case in the debugger and runs it to the failure. */
export function debugCommand(
  { sub, failure, notation }: Verdict,
  file: string,
  flags: readonly string[],
): string | undefined {
  if (!failure || failure.check === 'inconclusive') return undefined;
  // A list of two or more numbers needs no brackets, and then no quotes.
  const bare = (text: string) => (/^\[[^[]+,[^[]+\]$/.test(text) ? text.slice(1, -1) : text);
  const args = entriesOf(failure).flatMap(([name, value]) => [
    '--arg',
    `${name}=${bare(spell(value, notation?.shapes.get(name)).replaceAll(' ', ''))}`,
  ]);
  const entry = sub === undefined ? [] : ['--sub', sub];
  return ['pendulum', 'debug', file.replace(/^-/, './-'), ...entry, ...args, ...flags, '--continue']
    .map(quoted)
    .join(' ');
}

function headline({ sub, failure, proof, coverage, passed }: Verdict): string {
  const subject = sub === undefined ? 'the program' : `\`${sub}\``;
  if (failure && failure.check !== 'inconclusive') return `${subject} is not reversible`;
  if (proof === 'proved') return `${subject} is proved reversible`;
  if (proof === 'unknown') return `${subject} could not be proved reversible`;
  if (failure) return `${subject} could not be shown to be reversible`;
  switch (coverage) {
    case 'one':
      return `${subject} is reversible in the one case tried`;
    case 'sample':
      return `${subject} is reversible in a sample of ${counted(passed, 'case')}`;
    case 'every':
      return `${subject} is reversible in every case within the bounds`;
  }
}

function describeChecks(verdict: Verdict): string[] {
  const { failure, checks, sub, coverage, proof, reason, notation } = verdict;
  const why = reason === undefined ? [] : [`unknown: ${reason}`];
  if (failure?.check === 'inconclusive') return why;
  if (failure) {
    const inputs = describeCase(failure, notation);
    const label = coverage === 'one' ? 'arguments' : 'smallest failing case';
    return [`failed check: ${claimOf(failure.check, verdict)}`, ...(inputs ? [`${label}: ${inputs}`] : [])];
  }
  if (proof === 'proved') {
    const method =
      verdict.passed > 0 ? [`shown by running ${counted(verdict.passed, 'case')}, which is all of them`] : [];
    return ['no check can fail for any input within the bounds that meets the precondition', ...method];
  }
  if (proof === 'unknown') return why;
  const lines = checks.map((check) => `ok: ${claimOf(check, verdict)}`);
  if (!checks.includes('violation')) lines.push('not checked: violations, since the run-time checks are off');
  if (sub !== undefined && !checks.includes('rcall-after-call'))
    lines.push('not checked: `rcall`, since `read` has no inverse');
  return lines;
}

function describeInputs({ failure, bounds = [], undrawn = [], assumed = [], coverage }: Verdict): string[] {
  if (failure && failure.check !== 'inconclusive') return [];
  const kept = undrawn.map(({ name, reason }) => `${name} (${WHY_UNDRAWN[reason]})`);
  return [
    ...(bounds.length > 0 ? [`${coverage === 'one' ? 'inputs' : 'bounds'}: ${listed(bounds)}`] : []),
    ...(kept.length > 0 ? [`not drawn: ${listed(kept)}`] : []),
    ...assumed.map((assumption) => `assumed: ${assumption}`),
  ];
}

function describeDraws({ passed, skipped, overBudget, seed, unfinished, notation }: Verdict): string[] {
  if (seed === undefined) return [];
  const counts = [`${counted(passed, 'draw')} passed`];
  if (skipped > 0) counts.push(`${grouped(skipped)} skipped for missing the precondition`);
  if (overBudget > 0) counts.push(`${grouped(overBudget)} left unfinished`);
  const smallest =
    unfinished && `did not finish: ${describeCase(unfinished, notation) || 'the data as loaded'}`;
  return [`${counts.join(', ')}; seed ${seed}`, ...(smallest ? [smallest] : [])];
}

/** It leaves out the diagnostic, and has no final line break. */
export function describeVerdict(verdict: Verdict, debug?: string): string {
  const details = [
    ...describeChecks(verdict),
    ...describeInputs(verdict),
    ...describeDraws(verdict),
    ...(verdict.failure?.advice ?? []).map((advice) => `note: ${advice}`),
    ...(debug ? [`debug it: ${debug}`] : []),
  ];
  return [headline(verdict), ...details.map((line) => `  ${line}`)].map(printable).join('\n');
}
