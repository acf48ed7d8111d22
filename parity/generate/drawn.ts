import fc from 'fast-check';
import { Draw } from './draw.js';

/** Whatever `build` draws from fast-check's random source. */
export class Drawn<T> extends fc.Arbitrary<T> {
  constructor(private readonly build: (draw: Draw) => T) {
    super();
  }

  generate(random: fc.Random): fc.Value<T> {
    return new fc.Value(this.build(new Draw(random)), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T): fc.Stream<fc.Value<T>> {
    return fc.Stream.nil();
  }
}
