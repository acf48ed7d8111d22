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

// Smith's method. Multiplying both by -i swaps the parts, so that the divisor's larger part is the real one.
fn divide_complex(a: Complex, b: Complex) -> Complex {
  let swap = smaller_magnitude(b.re, b.im);
  let large = choose(b.re, b.im, swap);
  let small = choose(b.im, negate_if(b.re, true), swap);
  let re = choose(a.re, a.im, swap);
  let im = choose(a.im, negate_if(a.re, true), swap);
  let ratio = round53(divide(small, large));
  // A real divisor divides each part on its own, which matters for infinities and signed zeros.
  let is_real = is_zero(b.im);
  let divisor = choose(plus(large, times(small, ratio)), b.re, is_real);
  return Complex(
    round53(divide(choose(plus(re, times(im, ratio)), a.re, is_real), divisor)),
    round53(divide(choose(plus(im, negate_if(times(re, ratio), true)), a.im, is_real), divisor)),
  );
}
`;
