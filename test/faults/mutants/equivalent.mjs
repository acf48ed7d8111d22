// Mutants that change no result: by file, the line as the mutant has it, and why. Only these are left out of the figure.
const shown = {};

export const whyEquivalent = ({ file, line }) => shown[file]?.[line];
