// The chain's exact ground-state energies, from the Bethe ansatz, which owes nothing to tensors.

/** For each site of the infinite chain. */
export const exactEnergyPerSite = 1 / 4 - Math.LN2;

/** Of an open chain. Bethe's equations for its real rapidities are solved by iteration. */
export function exactEnergy(sites: number): number {
  let roots = new Array<number>(Math.floor(sites / 2)).fill(0);
  for (let round = 0; round < 200; round++) {
    roots = roots.map((root, j, all) => {
      const scattering = all.reduce(
        (sum, other, k) => (k === j ? sum : sum + Math.atan(root - other) + Math.atan(root + other)),
        0,
      );
      return Math.tan((Math.PI * (j + 1) + scattering) / (2 * sites)) / 2;
    });
  }
  return roots.reduce((energy, root) => energy - 2 / (4 * root * root + 1), (sites - 1) / 4);
}
