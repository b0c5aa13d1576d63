/** Small programs that the tests of the command line and the library share. */
export const HELLO = '(defmain hello (println "hello"))\n';

export const FIB = `(defsub fib (a b n)
  (assert ((a = 0) && (b = 0)))
  (assert ((n >= 0) && (n <= 44)))
  (if (n = 0) then
    (a ++) (b ++)
   else
    (n --) (call fib a b n) (a += b) (a <-> b)
   fi (a = b)))
`;

export const ARRAYS = `(defarray table 1 2 3)
(defword calls 0)
(defconst step 10)
(defsub shift (array by)
  (calls ++)
  (for i = 0 to 2 ((array _ i) += by)))
(defsub advance (array) (array ++))
`;

export const BROKEN_LET = `(defsub bump (x)
  (x ++))
(defmain broken
  (println "before")
  (let (x <- 5)
    (call bump x)))
`;

export const MISSPELT = '(defmain typo\n  (scope count\n    (cuont ++)))\n';

/** It prints one line, and then loops for longer than any test. */
export const ENDLESS = `(defword sum 0)
(defmain endless
  (println "started")
  (for i = 1 to 2000000000 (for j = 1 to 2000000000 (sum += (i ^ j)))))
`;

export const CHATTY = '(defmain chatty (for i = 1 to 2000000000 (println i)))\n';

/** Reads a count and then that many words, and prints each with `print`. */
export const echoing = (print) => `(defspace words 4000)
(defword count 0)
(defmain echo
  (read count)
  (for i = 0 until count (read (words _ i)) (${print} (words _ i))))
`;

export const pal = (...lines) => [';; pendulum pal file', ...lines, ''].join('\n');

/** A routine `f` of one argument, by the calling convention. */
export const palRoutine = (...body) =>
  pal('top: BRA bottom', 'f: SWAPBR $2', 'NEG $2', ...body, 'bottom: BRA top');
