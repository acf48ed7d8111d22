/** 64-bit integers as two words, low first. WGSL takes shift counts modulo 32, so each shift spells out its cases. */
export const u64 = /* wgsl */ `
alias U64 = vec2u;
const ZERO64 = U64(0, 0);
const ONE64 = U64(1, 0);

fn is_zero64(a: U64) -> bool { return (a.x | a.y) == 0; }
fn less64(a: U64, b: U64) -> bool { return select(a.y < b.y, a.x < b.x, a.y == b.y); }
fn add64(a: U64, b: U64) -> U64 { let low = a.x + b.x; return U64(low, a.y + b.y + u32(low < a.x)); }
fn sub64(a: U64, b: U64) -> U64 { return U64(a.x - b.x, a.y - b.y - u32(a.x < b.x)); }
fn negate_if64(a: U64, negate: bool) -> U64 { return select(a, sub64(ZERO64, a), negate); }
fn double64(a: U64) -> U64 { return U64(a.x << 1, (a.y << 1) | (a.x >> 31)); }

fn leading_zeros64(a: U64) -> u32 {
  return countLeadingZeros(select(a.y, a.x, a.y == 0)) + select(0u, 32u, a.y == 0);
}

fn shift_left64(a: U64, count: u32) -> U64 {
  let n = count & 31;
  let near = U64(a.x << n, (a.y << n) | ((a.x >> 1) >> (31 - n)));
  return select(select(ZERO64, U64(0, near.x), count < 64), near, count < 32);
}

fn shift_right64(a: U64, count: u32) -> U64 {
  let n = count & 31;
  let near = U64((a.x >> n) | ((a.y << 1) << (31 - n)), a.y >> n);
  return select(select(ZERO64, U64(near.y, 0), count < 64), near, count < 32);
}

fn multiply32(a: u32, b: u32) -> U64 {
  let low = (a & 0xffff) * (b & 0xffff);
  let middle = (a >> 16) * (b & 0xffff) + (low >> 16);
  let other = (a & 0xffff) * (b >> 16) + (middle & 0xffff);
  return U64(a * b, (a >> 16) * (b >> 16) + (middle >> 16) + (other >> 16));
}

// The low 64 bits of the product.
fn multiply64(a: U64, b: U64) -> U64 { return multiply32(a.x, b.x) + U64(0, a.x * b.y + a.y * b.x); }

struct Division { quotient: U64, remainder: U64 }

// Long division, a bit at a time. The divisor is not zero.
fn divide64(a: U64, b: U64) -> Division {
  let steps = i32(leading_zeros64(b)) - i32(leading_zeros64(a));
  var divisor = shift_left64(b, u32(steps));
  var result = Division(ZERO64, a);
  for (var step = 0; step <= steps; step++) {
    let fits = !less64(result.remainder, divisor);
    result.remainder = sub64(result.remainder, select(ZERO64, divisor, fits));
    result.quotient = double64(result.quotient) | U64(u32(fits), 0);
    divisor = U64((divisor.x >> 1) | (divisor.y << 31), divisor.y >> 1);
  }
  return result;
}
`;
