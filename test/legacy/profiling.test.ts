import { expect, test } from 'vitest';
import { zeros } from '../../legacy/index.js';
import { profile } from '../../profiler/index.js';

test('a profile shows the layers under one subscript', () => {
  const x = zeros([2, 2]);
  const table = profile(() => {
    x[1][0] = 3;
  }).table();
  for (const row of [
    'Tensor[].get',
    'Tproxy[].set',
    'Accessor.get_pos',
    'DoubleStorage.Init',
    'SetElem_byShape',
  ]) {
    expect(table).toContain(row);
  }
  expect(x.to_vector()).toEqual([0, 0, 3, 0]);
});
