/** What each operator makes of signed 32-bit words. */

type Binary = (a: number, b: number) => number;

function fractionalProduct(a: number, b: number): number {
  const magnitudeA = Math.abs(a);
  const magnitudeB = Math.abs(b);
  let sum = 0;
  for (let k = 1; k <= 31; k++) {
    if ((magnitudeA >>> (31 - k)) & 1) sum += magnitudeB >>> k;
  }
  return (a < 0 !== b < 0 ? -sum : sum) | 0;
}

const rotateLeft: Binary = (a, n) => (a << n) | (a >>> -n);
const rotateRight: Binary = (a, n) => (a >>> n) | (a << -n);

export const BINARY = new Map<string, Binary>([
  ['+', (a, b) => (a + b) | 0],
  ['-', (a, b) => (a - b) | 0],
  ['*', Math.imul],
  ['/', (a, b) => (a / b) | 0],
  ['%', (a, b) => (a % b) | 0],
  ['&', (a, b) => a & b],
  ['|', (a, b) => a | b],
  ['^', (a, b) => a ^ b],
  ['<<', (a, n) => a << n],
  ['>>', (a, n) => (a >>> n) | 0],
  ['asr', (a, n) => a >> n],
  ['<<<', rotateLeft],
  ['>>>', rotateRight],
  ['=', (a, b) => Number(a === b)],
  ['!=', (a, b) => Number(a !== b)],
  ['<', (a, b) => Number(a < b)],
  ['<=', (a, b) => Number(a <= b)],
  ['>', (a, b) => Number(a > b)],
  ['>=', (a, b) => Number(a >= b)],
  ['<u', (a, b) => Number(a >>> 0 < b >>> 0)],
  ['<=u', (a, b) => Number(a >>> 0 <= b >>> 0)],
  ['>u', (a, b) => Number(a >>> 0 > b >>> 0)],
  ['>=u', (a, b) => Number(a >>> 0 >= b >>> 0)],
  ['&&', (a, b) => Number(a !== 0 && b !== 0)],
  ['||', (a, b) => Number(a !== 0 || b !== 0)],
  ['*/', fractionalProduct],
]);

export const UNARY = new Map<string, (a: number) => number>([
  ['-', (a) => -a | 0],
  ['~', (a) => ~a],
  ['!', (a) => Number(a === 0)],
]);

/** `*=` and `/=` give the true result, which may be no word. */
export const UPDATES = new Map<string, { readonly apply: Binary; readonly inverse: string }>([
  ['+=', { apply: (a, b) => (a + b) | 0, inverse: '-=' }],
  ['-=', { apply: (a, b) => (a - b) | 0, inverse: '+=' }],
  ['^=', { apply: (a, b) => a ^ b, inverse: '^=' }],
  ['<=<', { apply: rotateLeft, inverse: '>=>' }],
  ['>=>', { apply: rotateRight, inverse: '<=<' }],
  ['*=', { apply: (a, b) => a * b, inverse: '/=' }],
  ['/=', { apply: (a, b) => a / b, inverse: '*=' }],
  ['<-', { apply: (a, b) => a ^ b, inverse: '->' }],
  ['->', { apply: (a, b) => a ^ b, inverse: '<-' }],
]);
