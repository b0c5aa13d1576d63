const DELETE = 0x7f;
const CONTROL_PICTURES = 0x2400;

/**
 * Makes one line of untrusted text harmless in a terminal or a comment. Each control character becomes
 * one visible character, and a tab one space, so offsets into the text still hold.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    if (character === '\t') return ' ';
    if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
    return code === DELETE ? '␡' : '\uFFFD';
  });
}
