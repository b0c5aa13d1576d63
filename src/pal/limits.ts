export const MAX_PAL_CHARACTERS = 1 << 26;

/** Instructions, `DATA` words and labels together. */
export const MAX_PAL_ITEMS = 1 << 21;

/** After this many errors, or warnings, a file's others are left unsaid. */
export const MAX_PAL_DIAGNOSTICS = 50;
