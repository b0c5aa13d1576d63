export const MAX_PARAMETERS = 29;

/** Large `defspace` arrays start this far beyond the other data, which leaves room for any code. */
export const MAX_INSTRUCTIONS = 1 << 20;
