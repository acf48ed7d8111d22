// Modern's faster path, held to the plain one that legacy takes.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { blockMatrix } from './fixtures.js';

const arena = modern.makeDesign({ storageFactory: modern.arenaStorageFactory(2 ** 25) });
const bondOf = (degs) =>
  new Bond({ qnums: degs.map((_, at) => [at % 3]), degs, syms: [Symmetry.Zn(3)] }, 'IN');
const [small, ragged] = [bondOf([1, 2]), bondOf([9, 1, 4, 3])];

/** Whole numbers, so that every order of summing gives the same result. */
function filled(design, dtype, bonds, labels, diagonal = false) {
  const made = uniTensorsOver(design).zeros(bonds, [...labels], 1, design.Type[dtype], -1, diagonal);
  for (let index = 0; index < made.Nblocks(); index++) {
    const shape = made.get_block_(index).shape();
    const count = shape.reduce((size, length) => size * length, dtype.startsWith('Complex') ? 2 : 1);
    const Lanes = dtype.endsWith('Float') ? Float32Array : Float64Array;
    const lanes = new Lanes(count).map((_, at) => ((at * at + 3 * index) % 11) - 5);
    made.put_block(
      design.Tensor.Fromfile(new Uint8Array(lanes.buffer), design.Type[dtype]).reshape(shape),
      index,
    );
  }
  return made;
}

describe.each([
  ['modern', modern],
  ['the arena', arena],
])('on %s', (_, fast) => {
  function expectAlike(work) {
    using _scope = new fast.Scope();
    const Matmul = vi.spyOn(modern.Tensor.prototype, 'Matmul');
    onTestFinished(() => Matmul.mockRestore());
    expect(work(fast).equals(uniTensorsOver(fast).Load(work(legacy).Save()))).toBe(true);
    expect(Matmul).not.toHaveBeenCalled();
  }

  it.each(['Double', 'Float', 'ComplexDouble', 'ComplexFloat'])(
    'contracts permuted blocks of %s',
    (dtype) => {
      expectAlike((design) => {
        const left = filled(design, dtype, [ragged, small, ragged.redirect(), small], 'abcd').permute([
          ...'cbad',
        ]);
        const right = filled(design, dtype, [small.redirect(), ragged, ragged.redirect()], 'bxa');
        const diagonal = filled(design, dtype, [ragged, ragged.redirect()], 'cy', true);
        return left.contract(right).contract(diagonal);
      });
    },
  );

  it('contracts real blocks with complex ones', () => {
    expectAlike((design) =>
      filled(design, 'Double', [ragged, small, ragged.redirect()], 'abc').contract(
        filled(design, 'ComplexDouble', [ragged, ragged.redirect()], 'ax').Dagger(),
      ),
    );
  });

  it('contracts blocks that are too large for its own copy', () => {
    const [long, two] = [bondOf([260]), bondOf([1, 1, 1, 1])];
    expectAlike((design) =>
      filled(design, 'Double', [long, two, long, bondOf([2])], 'abcd').contract(
        filled(design, 'Double', [bondOf([2]).redirect(), two.redirect(), bondOf([2])], 'dbx'),
      ),
    );
  });
});

it('reads a block that is a reversed slice of a larger tensor', () => {
  const { from_tensor } = uniTensorsOver(modern);
  const whole = modern.narrow(modern.arange(30).reshape(5, 6), modern.Double);
  const [matrix, vector] = [whole.slice('3:0:-2', '1::2'), whole.slice(2, '5:2:-1')].map((view) =>
    view.untyped(),
  );
  const left = from_tensor(matrix, ['i', 'j']);
  expect(
    left
      .contract(from_tensor(vector, ['j']))
      .get_block_()
      .to_vector(),
  ).toEqual([1004, 428]);
  expect(
    left
      .contract(from_tensor(vector, ['j', 'k'], 1, true))
      .get_block_()
      .to_vector(),
  ).toEqual([323, 336, 345, 119, 144, 165]);
});

it('refuses by name a block that was reshaped or freed', () => {
  const [left, right] = [
    ['a', 'b'],
    ['b', 'c'],
  ].map((labels) => blockMatrix(modern, uniTensorsOver(modern), labels));
  right.get_block_(0).reshape_([4]);
  expect(() => left.contract(right)).toThrow(/UniTensor.contract: block 0 now has shape \[4\]/);
  const freed = () => {
    using _scope = new arena.Scope();
    return blockMatrix(arena, uniTensorsOver(arena));
  };
  const gone = freed();
  expect(() => gone.contract(gone.relabel(['b', 'c']))).toThrow(/memory was freed/);
});
