import { describe, expect, test } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/node.js';
import { hasGpu } from '../needs.js';
import { amongJavaScript, withinLimits } from './suite.js';

describe.each([
  ['legacy', legacy],
  ['modern', modern],
])('%s', (_, design) => {
  amongJavaScript(design);
  withinLimits(design);
  describe.runIf(hasGpu())('on the GPU', () => amongJavaScript(design, design.Device.gpu));
});

describe('in an arena', () =>
  amongJavaScript(modern.makeDesign({ storageFactory: modern.arenaStorageFactory(2 ** 20) })));

test('legacy refuses a slice whose positions would not fit the heap', () => {
  using _scope = new legacy.Scope();
  const x = legacy.zeros([1.2e8, 2], legacy.Type.Bool);
  for (const slice of ['1:', ':, 0']) expect(() => x[slice].get()).toThrow(/^Tensor\[\]: .*limit/);
});

test("legacy's comparisons leave no allocation behind", () => {
  using _scope = new legacy.Scope();
  const x = legacy.ones([2, 3]).permute(1, 0);
  const before = legacy.live_allocations();
  expect(x[0]).toEqual(x[0]);
  expect([x.equals(x), x.allclose(x), JSON.stringify([x, x[0]]).length > 0]).toEqual([true, true, true]);
  expect(legacy.live_allocations()).toBe(before);
});
