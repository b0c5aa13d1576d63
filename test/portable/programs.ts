/** Programs that strain the thesis's fields, each with what it prints. */
const range = (length) => Array.from({ length }, (_, index) => index);

const names = range(29).map((index) => `p${index}`);

const longBody = range(12_000)
  .map((index) => `(x += (y ^ ${index})) (y ^= x)`)
  .join('\n');

function afterLongBody(rounds) {
  let [x, y] = [1, 2];
  for (let round = 0; round < rounds; round++) {
    for (const index of range(12_000)) y ^= x = (x + (y ^ index)) | 0;
  }
  return `${x} ${y}\n`;
}

export const strainingPrograms = {
  'the smallest word': {
    text: `(defword n -2147483648)
      (defmain m (println (n / 10)) (println (n % 10)) (println (0.5 */ n)) (println (n >> 4)) (println (n >> (n + 3))))`,
    output: '-214748364\n-8\n-1073741824\n134217728\n268435456\n',
  },
  '29 parameters and wide constants': {
    text: `(defword depth 2)
      (defsub f (${names.join(' ')})
        (if depth then (depth --) (call f ${names.join(' ')}) (depth ++))
        ${names.map((name, index) => `(${name} += ${100_000 * (index + 1)}) (${name} ^= (${names[(index + 1) % 29]} & 0))`).join(' ')})
      (defmain m (scope (${names.join(' ')}) (with (call f ${names.join(' ')}) (println p0) (println p28))))`,
    output: '300000\n8700000\n',
  },
  'data beyond address 32,767': {
    text: `(defarray filler ${'1 '.repeat(33_000)}) (defarray late 5 6 7) (defword last 9) (defspace far 5000)
      (defmain m (for i = 0 to 2 ((far _ (i + 4000)) += ((late _ i) + last))) (println (far _ 4002)))`,
    output: '16\n',
  },
  'a branch and a loop of over 32,767 instructions': {
    text: `(defword x 1) (defword y 2) (defword n 2)
      (defsub stir () (for i = 1 to n (if (n > 0) then ${longBody})))
      (defmain m (call stir) (print x) (println y) (rcall stir) (print x) (println y))`,
    output: `${afterLongBody(2)}1 2\n`,
  },
};
