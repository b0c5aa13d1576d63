/** A verdict in words. */
import type { Shape } from '../model/tree.js';
import type { Argument, List } from '../run/arguments.js';
import { spellValue } from '../run/spelling.js';
import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import type { Case, Undrawn } from './inputs.js';
import type { Check } from './trial.js';
import type { Verdict } from './verdict.js';

const CLAIMS: Record<Check, string> = {
  violation: 'no violation',
  garbage: 'no garbage',
  'rcall-after-call': '`rcall` after `call` restores the arguments and static data',
  'call-after-rcall': '`call` after `rcall` restores the arguments and static data',
  'run-back': 'running back to cycle 0 restores every word',
};

const WHY_UNDRAWN: Record<Undrawn['reason'], string> = {
  unchanged: 'nothing changes it',
  address: 'it holds an address',
};

const MOST_SHOWN = 40;

const SHORTEST_REPEAT = 5;

function spell(value: Argument, shape?: Shape['kind']): string {
  const items = typeof value === 'object' ? value.map((item) => spellValue(item, shape)) : [];
  const repeats = shape !== 'stack' && items.length >= SHORTEST_REPEAT && new Set(items).size === 1;
  return repeats
    ? `${spellValue((value as List).slice(0, 1), shape)}*${items.length}`
    : spellValue(value, shape);
}

/** Each input of a case, with the words of a long array one by one. */
function entriesOf({ args = {}, statics = {} }: Partial<Case>): [string, Argument][] {
  const data = Object.entries(statics).flatMap(([name, value]): [string, Argument][] =>
    typeof value === 'number' || Array.isArray(value)
      ? [[name, value as Argument]]
      : Object.entries(value).map(([index, word]) => [`${name}[${index}]`, word as number]),
  );
  return [...Object.entries(args), ...data];
}

function listed(items: readonly string[]): string {
  const more = items.length > MOST_SHOWN ? `, and ${grouped(items.length - MOST_SHOWN)} more` : '';
  return items.slice(0, MOST_SHOWN).join(', ') + more;
}

const describeCase = (inputs: Partial<Case>, shapes: Verdict['shapes']): string =>
  listed(entriesOf(inputs).map(([name, value]) => `${name} = ${spell(value, shapes?.get(name))}`));

const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** The command that opens the failing case in the debugger and runs it to the failure. */
export function debugCommand(
  { sub, failure }: Verdict,
  file: string,
  flags: readonly string[],
): string | undefined {
  if (!failure || failure.check === 'inconclusive') return undefined;
  // A list of two or more numbers needs no brackets, and then no quotes.
  const bare = (text: string) => (/^\[[^[]+,[^[]+\]$/.test(text) ? text.slice(1, -1) : text);
  const args = entriesOf(failure).flatMap(([name, value]) => [
    '--arg',
    `${name}=${bare(spell(value).replaceAll(' ', ''))}`,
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

function describeChecks({ failure, checks, sub, coverage, proof, reason, shapes }: Verdict): string[] {
  const why = reason === undefined ? [] : [`unknown: ${reason}`];
  if (failure?.check === 'inconclusive') return why;
  if (failure) {
    const inputs = describeCase(failure, shapes);
    const label = coverage === 'one' ? 'arguments' : 'smallest failing case';
    return [`failed check: ${CLAIMS[failure.check]}`, ...(inputs ? [`${label}: ${inputs}`] : [])];
  }
  if (proof === 'proved')
    return ['no check can fail for any input within the bounds that meets the precondition'];
  if (proof === 'unknown') return why;
  const lines = checks.map((check) => `ok: ${CLAIMS[check]}`);
  if (!checks.includes('violation')) lines.push('not checked: violations, since the run-time checks are off');
  if (sub !== undefined && !checks.includes('rcall-after-call'))
    lines.push('not checked: `rcall`, since `read` has no inverse');
  return lines;
}

function describeInputs({ failure, bounds = [], undrawn = [], coverage }: Verdict): string[] {
  if (failure && failure.check !== 'inconclusive') return [];
  const kept = undrawn.map(({ name, reason }) => `${name} (${WHY_UNDRAWN[reason]})`);
  return [
    ...(bounds.length > 0 ? [`${coverage === 'one' ? 'inputs' : 'bounds'}: ${listed(bounds)}`] : []),
    ...(kept.length > 0 ? [`not drawn: ${listed(kept)}`] : []),
  ];
}

function describeDraws({ passed, skipped, overBudget, seed, unfinished, shapes }: Verdict): string[] {
  if (seed === undefined) return [];
  const counts = [`${counted(passed, 'draw')} passed`];
  if (skipped > 0) counts.push(`${grouped(skipped)} skipped for missing the precondition`);
  if (overBudget > 0) counts.push(`${grouped(overBudget)} left unfinished`);
  const smallest =
    unfinished && `did not finish: ${describeCase(unfinished, shapes) || 'the data as loaded'}`;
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
