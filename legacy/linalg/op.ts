/** The ids that index the arithmetic tables. */
export const Op = Object.freeze({ Add: 0, Sub: 1, Mul: 2, Div: 3, Mod: 4, Cpr: 5 });
