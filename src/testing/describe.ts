import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import type { Check } from './trial.js';
import type { Verdict } from './verdict.js';

const CLAIMS: Record<Check, string> = {
  violation: 'no violation',
  garbage: 'no garbage',
  'rcall-after-call': '`rcall` after `call` restores the arguments and static data',
  'call-after-rcall': '`call` after `rcall` restores the arguments and static data',
  'run-back': 'running back to cycle 0 restores every word',
};

function describeDraws({ passed, skipped, overBudget, seed }: Verdict): string[] {
  if (seed === undefined) return [];
  const counts = [`${counted(passed, 'draw')} passed`];
  if (skipped > 0) counts.push(`${grouped(skipped)} skipped for missing the precondition`);
  if (overBudget > 0) counts.push(`${grouped(overBudget)} left unfinished at the cycle budget`);
  return [`${counts.join(', ')}; seed ${seed}`];
}

function describeChecks({ failure, checks, sub, seed }: Verdict): string[] {
  if (!failure) {
    const lines = checks.map((check) => `ok: ${CLAIMS[check]}`);
    if (!checks.includes('violation'))
      lines.push('not checked: violations, since the run-time checks are off');
    if (sub !== undefined && !checks.includes('rcall-after-call')) {
      lines.push('not checked: `rcall`, since `read` has no inverse');
    }
    return lines;
  }
  const lines = failure.check === 'inconclusive' ? [] : [`failed check: ${CLAIMS[failure.check]}`];
  const args = Object.entries(failure.args ?? {}).map(([name, value]) => `${name} = ${value}`);
  if (args.length > 0)
    lines.push(`${seed === undefined ? 'arguments' : 'smallest failing case'}: ${args.join(', ')}`);
  return lines;
}

/** A verdict in words, without its diagnostic and with no final line break. */
export function describeVerdict(verdict: Verdict): string {
  const { sub, failure } = verdict;
  const subject = sub === undefined ? 'the program' : `\`${sub}\``;
  const finding = !failure ? 'is' : failure.check === 'inconclusive' ? 'could not be shown to be' : 'is not';
  const details = [...describeChecks(verdict), ...describeDraws(verdict)].map((line) => `  ${line}`);
  return [`${subject} ${finding} reversible`, ...details].map(printable).join('\n');
}
