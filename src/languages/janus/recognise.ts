/** Whether the first word outside comments is `procedure`. */
export function isJanusText(text: string): boolean {
  const skipped = /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
  let offset = 0;
  while (skipped.test(text)) offset = skipped.lastIndex;
  return /^procedure(?![\w'])/.test(text.slice(offset, offset + 'procedure'.length + 1));
}
