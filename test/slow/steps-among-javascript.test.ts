import { describe } from 'vitest';
import { bundle, requireFromPackage } from '../../migration/code/bundle.js';
import { referenceTree } from '../../migration/series.js';
import { steps } from '../../migration/steps/index.js';
import { amongJavaScript, withinLimits } from '../javascript/suite.js';

const designs = await Promise.all(
  steps.map(async (_, index) => [index + 1, requireFromPackage(await bundle(referenceTree(index + 1)))]),
);

describe.each(designs)('step %i', (_, design) => {
  amongJavaScript(design);
  withinLimits(design);
});
