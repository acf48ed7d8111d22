import { describe, expect, test } from 'vitest';
import { arange, live_allocations, ones, Scope, Storage, Tensor, Type, zeros } from '../../legacy/index.js';

describe('intrusive counts', () => {
  test('memory is freed when its last handle goes', () => {
    const before = live_allocations();
    const tensor = ones([2, 3]);
    const view = tensor.permute([1, 0]);
    const storage = view.storage();
    tensor[Symbol.dispose]();
    view[Symbol.dispose]();
    expect(live_allocations()).toBe(before + 1);
    expect(storage.to_vector()).toEqual([1, 1, 1, 1, 1, 1]);
    storage[Symbol.dispose]();
    storage[Symbol.dispose]();
    expect(live_allocations()).toBe(before);
    expect(() => tensor.shape()).toThrow(/was freed/);
  });

  test('a scope frees all but what is kept or still shown outside', () => {
    const before = live_allocations();
    {
      using _outer = new Scope();
      const outside = ones([2], Type.Int32);
      let kept: Tensor;
      {
        using inner = new Scope();
        kept = inner.keep(arange(0, 4).reshape([2, 2]));
        outside.Mul_(0.5);
        inner.keep(outside);
        zeros([9]).Add(1).Sum();
      }
      expect(live_allocations()).toBe(before + 2);
      expect(kept.to_vector()).toEqual([0, 1, 2, 3]);
      expect(outside.to_vector()).toEqual([0.5, 0.5]);
    }
    expect(live_allocations()).toBe(before);
  });

  test('subscripts leave nothing in an open scope', () => {
    using scope = new Scope();
    const matrix = zeros([4, 4], Type.Float);
    const before = live_allocations();
    for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) matrix[i][j] = matrix[j][i] + i - j;
    matrix['1:3'].Add_(matrix['0:2']);
    expect(live_allocations()).toBe(before);
    expect(scope.locals.size).toBe(1);
  });

  const refusals: Record<string, (x: Tensor, complex: Tensor) => unknown> = {
    reshape: (x) => x.reshape([5]),
    permute: (x) => x.permute([0, 0]),
    'division by zero': (x) => x.Div(0n),
    'in-place division by zero': (x) => x.Div_(x.Sub(x)),
    'complex into real': (x, complex) => x.set([0], complex),
    'complex slice update': (x) => x.slice_Mul_([0], { re: 0, im: 1 }),
    'a wide read in Matmul': (x) => x.Matmul(x),
    'a wide read in Trace': (x) => x.reshape([2, 2, 1]).Trace(0, 1),
    'a wide read in Exp': (x) => x.Exp(),
    append: (x, complex) => x.append(complex),
    'an empty file': () => Tensor.Fromfile(new Uint8Array(0), Type.Double),
    values: () => Storage.from_vector(Type.Double, [1, { re: 0, im: 1 }]),
  };

  test.each(Object.keys(refusals))('a refusal (%s) frees its temporaries and changes nothing', (name) => {
    const before = live_allocations();
    const x = Tensor.from_values(Type.Int32, [2, 2], [1, 2, 3, 4]).permute_([1, 0]);
    const complex = ones([2], Type.ComplexFloat);
    {
      using _scope = new Scope();
      expect(() => refusals[name](x, complex)).toThrow();
    }
    expect(live_allocations()).toBe(before + 2);
    expect(x.to_vector()).toEqual([1, 3, 2, 4]);
  });

  test('a Storage can be made Void and set up later', () => {
    using _scope = new Scope();
    const before = live_allocations();
    const storage = new Storage();
    expect(storage.dtype()).toBe(Type.Void);
    expect(() => storage.fill(1)).toThrow('Storage.fill: not defined for a storage of Void.');
    storage.Init(3, Type.Int16);
    storage.Init(5, Type.Bool);
    expect([storage.size(), storage.capacity(), live_allocations()]).toEqual([5, 6, before + 1]);
  });
});
