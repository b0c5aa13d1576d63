/** The inverse of the statement under an editor's cursor. */
import { CompileError } from '../../../text/diagnostic.js';
import { SourceFile } from '../../../text/source.js';
import { invertStatement } from './invert-statements.js';
import { layOut } from './lay-statements.js';
import { newForm, withoutComments, type Node } from './nodes.js';
import { readNodes } from './read-nodes.js';
import { isDeclaration, keywordOf, statementsIn } from './sections.js';
import { checkSyntax } from './syntax.js';

function innermostAt(nodes: readonly Node[], offset: number): Node | undefined {
  const node = nodes.find(({ start, end }) => start <= offset && offset < end);
  return node && (innermostAt(statementsIn(node), offset) ?? node);
}

const reads = (node: Node): boolean => keywordOf(node) === 'read' || statementsIn(node).some(reads);

function isStatement(text: string): boolean {
  try {
    checkSyntax(new SourceFile('', `(defmain main ${text})`));
    return true;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}

export function inverseAt({ text }: SourceFile, offset: number) {
  const node = innermostAt(readNodes(text).items, offset);
  if (node?.kind !== 'form' || !node.isClosed || isDeclaration(node) || reads(node)) return undefined;
  const { start, end } = node;
  if (!isStatement(text.slice(start, end))) return undefined;
  const plain = withoutComments(node);
  const inverse = keywordOf(node) === 'undo' ? statementsIn(plain) : [invertStatement(plain)];
  return { start, end, inverse: layOut({ ...newForm(), items: inverse }).trimEnd() };
}
