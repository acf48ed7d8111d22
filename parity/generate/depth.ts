/** How much of the sweep over large operands a run takes in, from the least to the most. */
export type Depth = 'least' | 'brief' | 'full' | 'utmost';
