/** R's formatter and inverter. Both read the text as nodes with their comments, and lay the nodes out. */
import type { Rewriter } from '../../../model/language.js';
import { CompileError } from '../../../text/diagnostic.js';
import { r } from '../language.js';
import { chooseRoutines } from './choose.js';
import { inverseAt } from './inverse-at.js';
import { invertRoutine } from './invert-routine.js';
import { turnCalls } from './invert-statements.js';
import { layOut } from './lay-statements.js';
import { wordOf, type Node } from './nodes.js';
import { readNodes } from './read-nodes.js';
import { isRoutine, keywordOf, mapStatements } from './sections.js';
import { checkSyntax } from './syntax.js';

/**
 * A name in `inverted` comes to mean the inverse, so subroutines and tests call it the other way round to
 * mean what they did. The main routine is left as written, and so runs the inverses.
 */
function replaceRoutines(node: Node, inverted: ReadonlySet<string>): Node {
  const rewritten = mapStatements(node, (inner) => replaceRoutines(inner, inverted));
  if (rewritten.kind === 'word' || !isRoutine(node) || keywordOf(node) === 'defmain') return rewritten;
  const isInverted = keywordOf(node) === 'defsub' && inverted.has(wordOf(rewritten.items[1]));
  return turnCalls(isInverted ? invertRoutine(rewritten) : rewritten, inverted);
}

export const rRewriter: Rewriter = {
  format(source) {
    checkSyntax(source);
    return layOut(readNodes(source.text));
  },

  invert(source, { sub, ...options } = {}) {
    const { program, errors } = r.analyse(source.text, { file: source.name, ...options, requireMain: false });
    if (!program) throw new CompileError(errors);
    const inverted = new Set(chooseRoutines(program, sub).map(({ name }) => r.foldName(name)));
    const file = readNodes(source.text);
    return layOut({ ...file, items: file.items.map((item) => replaceRoutines(item, inverted)) });
  },

  inverseAt,
};
