import type { Loan, Store, Word } from '../generate/loans.js';

/** Where a lent value belongs in the end, since a holder may lend it on. */
export function firstHome(loan: Loan, loans: readonly Loan[]): Store {
  const earlier = loans.find(({ holder }) => holder === loan.home);
  return earlier ? firstHome(earlier, loans) : loan.home;
}

export const constantAddress = ({ address }: Word): number | undefined =>
  address?.kind === 'constant' ? address.value : undefined;
