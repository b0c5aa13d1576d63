/** The inverse of the statement under an editor's cursor. */
import { CompileError } from '../../../text/diagnostic.js';
import { SourceFile } from '../../../text/source.js';
import { invertStatement } from './invert-statements.js';
import { layOut } from './lay-statements.js';
import { newForm, withoutComments, type Form, type Node } from './nodes.js';
import { readNodes } from './read-nodes.js';
import { isDeclaration, keywordOf, statementsIn } from './sections.js';
import { checkSyntax } from './syntax.js';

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

function statementAt(nodes: readonly Node[], offset: number, text: string): Form | undefined {
  const isAtOffset = ({ start, end }: Node) => start <= offset && offset < end;
  const node = nodes.find(isAtOffset);
  if (node?.kind !== 'form') return undefined;
  const inner = statementsIn(node);
  if (inner.some(isAtOffset) || isDeclaration(node)) return statementAt(inner, offset, text);
  if (node.isClosed && isStatement(text.slice(node.start, node.end))) return node;
  // A form that lacks its `)` has swallowed the statements after it.
  return statementAt(
    node.items.filter(({ startsLine }) => startsLine || !node.isClosed),
    offset,
    text,
  );
}

export function inverseAt({ text }: SourceFile, offset: number) {
  const node = statementAt(readNodes(text).items, offset, text);
  if (!node || reads(node)) return undefined;
  const { start, end } = node;
  const plain = withoutComments(node);
  const inverse = keywordOf(node) === 'undo' ? statementsIn(plain) : [invertStatement(plain)];
  return { start, end, inverse: layOut({ ...newForm(), items: inverse }).trimEnd() };
}
