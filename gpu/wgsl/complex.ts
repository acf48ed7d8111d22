import { float } from './float.js';

function loader(input: number): string {
  return /* wgsl */ `
fn load_complex${input}(v: View, place: u32) -> Complex {
  return Complex(unpack(load${input}(v, place), v.bits), unpack(load${input}(v, place + 1), v.bits));
}`;
}

/** Complex arithmetic for a kernel of two inputs. Each step rounds as a double does, but cannot overflow. */
export const complex = /* wgsl */ `
${float}
struct Complex { re: Real, im: Real }
${loader(0)}
${loader(1)}

fn store_complex(v: View, place: u32, a: Complex) {
  store(v, place, pack(a.re, v.bits));
  store(v, place + 1, pack(a.im, v.bits));
}

fn times(a: Real, b: Real) -> Real { return round53(multiply(a, b)); }
fn plus(a: Real, b: Real) -> Real { return round53(add(a, b)); }

fn multiply_complex(a: Complex, b: Complex) -> Complex {
  return Complex(
    plus(times(a.re, b.re), negate_if(times(a.im, b.im), true)),
    plus(times(a.re, b.im), times(a.im, b.re)),
  );
}

// Smith's method, which divides by a real divisor exactly.
fn divide_complex(a: Complex, b: Complex) -> Complex {
  let swap = smaller_magnitude(b.re, b.im);
  let large = choose(b.re, b.im, swap);
  let small = choose(b.im, b.re, swap);
  let first = choose(a.re, a.im, swap);
  let second = choose(a.im, a.re, swap);
  let ratio = round53(divide(small, large));
  let scale = plus(large, times(small, ratio));
  let re = plus(first, times(second, ratio));
  let im = plus(negate_if(second, swap), negate_if(times(first, ratio), !swap));
  return Complex(round53(divide(re, scale)), round53(divide(im, scale)));
}
`;
