const INTEGER = /^([+-]?)(?:(\d+)|[#0]x([\da-f]+)|[#0]b([01]+)|#o([0-7]+))$/i;

/** The exact value of an integer as R spells it, which may be too large for a word. */
export function integerValue(text: string): number | undefined {
  const match = INTEGER.exec(text);
  if (!match) return /^#\\.$/su.test(text) ? text.codePointAt(2) : undefined;
  const [, sign, decimal, hex, binary, octal] = match;
  const magnitude = decimal
    ? Number(decimal)
    : Number(hex ? `0x${hex}` : binary ? `0b${binary}` : `0o${octal}`);
  return sign === '-' ? -magnitude : magnitude;
}

/** The signed word that an integer stands for; undefined if the text is no integer or lies outside −2^31 to 2^32−1. */
export function parseInteger(text: string): number | undefined {
  const value = integerValue(text);
  return value === undefined || value < -(2 ** 31) || value >= 2 ** 32 ? undefined : value | 0;
}
