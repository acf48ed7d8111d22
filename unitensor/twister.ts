const WORDS = 624;

/** The 32-bit Mersenne Twister, MT19937. Cytnx draws from it, so a seed gives the same numbers in both libraries. */
export function twister(seed: number): () => number {
  const state = new Uint32Array(WORDS);
  state[0] = seed;
  for (let at = 1; at < WORDS; at++)
    state[at] = Math.imul(1812433253, state[at - 1] ^ (state[at - 1] >>> 30)) + at;
  let place = 0;
  return () => {
    const next = (place + 1) % WORDS;
    const joined = (state[place] & 0x80000000) | (state[next] & 0x7fffffff);
    let word = state[(place + 397) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[place] = word;
    place = next;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}
