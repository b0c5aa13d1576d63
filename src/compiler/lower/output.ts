/** Output statements, as the words of the output protocol and calls of `library/runtime.r`. */
import type { Origin } from '../../model/debug-info.js';
import { binary } from '../ir/fold.js';
import { only, overlap } from '../ir/regions.js';
import { ask, constant } from '../ir/terms.js';
import type { Step, Steps, Term } from '../ir/types.js';
import type { Block, Padding, PrintItem, StatementOf } from '../../model/tree.js';
import { expressionsOf } from '../../model/walk.js';
import { checks } from './check-steps.js';
import type { Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { evaluationGuards, guard } from './guards.js';
import { Snapshots } from './snapshots.js';

const numberHeaders = { signed: 0x0000, unsigned: 0x0001, hex: 0x0010 };
const STRING = 0x0100;
const LINE_BREAK = 0xff00;

const conversions = {
  d: { routine: 'print-signed', header: numberHeaders.signed },
  u: { routine: 'print-unsigned', header: numberHeaders.unsigned },
  x: { routine: 'print-hex', header: numberHeaders.hex },
  b: { routine: 'print-binary', header: undefined },
  c: { routine: 'print-character', header: undefined },
  f: { routine: 'print-fraction', header: undefined },
};

/** The character that `runtime.r` fills with before the text; 0 makes it put spaces after. */
const fills = { 'spaces-before': 32, zeros: 48, 'spaces-after': 0 };

const field = ({ width, style }: Padding): Term[] => [constant(width), constant(fills[style])];

function textWords(text: string): Term[] {
  const bytes = new TextEncoder().encode(text.replaceAll('\0', ''));
  const words = new Int32Array((bytes.length >> 2) + 1);
  bytes.forEach((byte, at) => (words[at >> 2]! |= byte << (at * 8)));
  return [STRING, ...words].map((word) => constant(word));
}

function lowerItem(item: Exclude<PrintItem, { kind: 'block' }>, origin: Origin, context: Context): Steps {
  const show = (words: readonly Term[]): Steps => [{ kind: 'show', origin, words }];
  const call = (name: string, values: readonly Term[]): Steps => {
    const snapshots = new Snapshots(origin);
    const procedure = context.runtime(name);
    const args = values.map((value, index) =>
      snapshots.take('value', value, procedure.changesParameter[index]),
    );
    return snapshots.around([{ kind: 'call', origin, procedure, args, reversed: false }]);
  };
  if (item.kind === 'text') return show(textWords(item.text));
  if (item.kind === 'line-break') return show([constant(LINE_BREAK)]);
  if (item.kind === 'string') {
    const string = [constant(item.data.address, item.data), constant(item.data.length * 4)];
    if (item.padding.width === 0) return call('print-string', string);
    return call('print-padded-string', [...string, ...field(item.padding)]);
  }
  const value = lowerExpression(item.value, context);
  if (item.kind === 'number')
    return show(item.style === 'raw' ? [value] : [constant(numberHeaders[item.style]), value]);
  const { routine, header } = conversions[item.conversion];
  if (item.padding.width === 0) {
    if (item.conversion === 'c') return show([constant(STRING), binary('&', value, constant(255))]);
    // Empty strings keep the decoder from putting a space between this number and its neighbours.
    if (header !== undefined) return show([...textWords(''), constant(header), value, ...textWords('')]);
  }
  return call(routine, [
    value,
    ...field(item.padding),
    ...(item.conversion === 'f' ? [constant(item.places)] : []),
  ]);
}

export function lowerPrint(
  statement: StatementOf<'print'>,
  lowerBlock: (block: Block) => Steps,
  origin: Origin,
  context: Context,
): Step {
  const guards = evaluationGuards(context, { values: expressionsOf(statement) });
  for (const item of statement.items) {
    if (item.kind !== 'string' || !overlap(only(item.data), context.lent)) continue;
    const start = constant(item.data.address);
    guards.push(
      guard(
        ask('read-string', start, constant(item.data.length)),
        { kind: 'loan-broken', span: statement.span },
        start,
      ),
    );
  }
  const items = statement.items.flatMap((item) =>
    item.kind === 'block' ? lowerBlock(item.body) : lowerItem(item, origin, context),
  );
  return { kind: 'print', origin, body: [...checks(context, origin, guards, []), ...items] };
}
