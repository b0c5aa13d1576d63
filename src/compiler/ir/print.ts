/** The intermediate form as text, for `compile --emit ir`. */
import { codeOf } from '../../model/failures.js';
import { printable } from '../../text/printable.js';
import type { Local, Procedure, Step, Steps, Term } from './types.js';

export function printProcedures(procedures: readonly Procedure[]): string {
  return procedures.map(printProcedure).join('\n');
}

function printProcedure(procedure: Procedure): string {
  const names = new Map<Local, string>();
  const counts = new Map<string, number>();
  const lines: string[] = [];

  function name(local: Local): string {
    if (!names.has(local)) {
      const count = (counts.get(local.name) ?? 0) + 1;
      counts.set(local.name, count);
      names.set(local, `${local.holdsAddress ? '&' : ''}${local.name}${count > 1 ? `.${count}` : ''}`);
    }
    return names.get(local)!;
  }

  function text(term: Term): string {
    switch (term.kind) {
      case 'constant': {
        if (!term.data) return String(term.value);
        const offset = term.value - term.data.address;
        return `@${term.data.name}${offset > 0 ? '+' : ''}${offset || ''}`;
      }
      case 'local':
        return name(term.local);
      case 'load':
        return `[${text(term.address)}]`;
      case 'binary':
        return `(${text(term.left)} ${term.operator} ${text(term.right)})`;
      case 'ask':
      case 'outside':
        return `${term.kind === 'ask' ? term.query : term.kind}(${text(term.left)}, ${text(term.right)})`;
    }
  }

  const list = (terms: readonly Term[]) => terms.map(text).join(', ');

  /** Lines of text, with the blocks that are indented between them. */
  function outline(step: Step): readonly (string | Steps)[] {
    switch (step.kind) {
      case 'update':
        return [`${text(step.target)} ${step.operator} ${text(step.value)}`];
      case 'negate':
      case 'read':
        return [`${step.kind} ${text(step.target)}`];
      case 'swap':
        return [`${text(step.left)} <-> ${text(step.right)}`];
      case 'scope':
        return [`scope ${step.locals.map(name).join(', ')}`, step.body];
      case 'bind':
        return [`${step.steady ? 'hold' : 'bind'} ${name(step.local)} = ${text(step.value)}`, step.body];
      case 'if': {
        const otherwise = step.else.length > 0 ? ['else', step.else] : [];
        return [`if ${text(step.entry)}`, step.then, ...otherwise, `fi ${text(step.exit)}`];
      }
      case 'loop':
        return [`from ${text(step.entry)}`, step.do, 'loop', step.loop, `until ${text(step.exit)}`];
      case 'count':
        return [
          `count ${name(step.local)} in [${list([step.first, step.end])}) by ${step.stride}`,
          step.body,
        ];
      case 'call':
        return [`${step.reversed ? 'rcall' : 'call'} ${step.procedure.routine.name}(${list(step.args)})`];
      case 'print':
        return ['print', step.body];
      case 'show':
        return [`show ${list(step.words)}`];
      case 'check':
        return [`; ${step.forward ? 'forward' : 'backward'}: ${codeOf(step.failure)} if ${text(step.test)}`];
    }
  }

  function print(steps: Steps, indent: string): void {
    for (const part of steps.flatMap(outline)) {
      if (typeof part === 'string') lines.push(indent + printable(part));
      else print(part, `${indent}  `);
    }
  }

  lines.push(
    printable(`${procedure.role} ${procedure.routine.name}(${procedure.parameters.map(name).join(', ')})`),
  );
  print(procedure.body, '  ');
  return `${lines.join('\n')}\n`;
}
