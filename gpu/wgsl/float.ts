/**
 * IEEE 754 arithmetic on integer words, since WGSL has no f64 and promises little of its f32. Operations work on
 * an unpacked number whose exponent cannot overflow, and `pack` rounds once, to nearest even, into either width.
 *
 * It has no branches, and so no `&&` or `||`: SwiftShader's compile time doubles with each branch inside a loop.
 */
export const float = /* wgsl */ `
// The value is significand * 2^(exponent - 63). The significand is zero or has its top bit set. Its lowest bit
// is sticky: it is set if anything nonzero was dropped. Zero, infinity and NaN have exponents of their own.
struct Real { negative: bool, exponent: i32, significand: U64 }

const ZERO_EXPONENT = -0x100000;
const INFINITE_EXPONENT = 0x100000;
const NAN_EXPONENT = 0x200000;
const TOP_BIT = U64(0, 0x80000000);
const REAL_ZERO = Real(false, ZERO_EXPONENT, ZERO64);

fn is_zero(a: Real) -> bool { return a.exponent == ZERO_EXPONENT; }
fn is_infinite(a: Real) -> bool { return a.exponent == INFINITE_EXPONENT; }
fn is_nan(a: Real) -> bool { return a.exponent == NAN_EXPONENT; }
fn negate_if(a: Real, negate: bool) -> Real { return Real(a.negative != negate, a.exponent, a.significand); }

fn choose(otherwise: Real, chosen: Real, condition: bool) -> Real {
  return Real(
    select(otherwise.negative, chosen.negative, condition),
    select(otherwise.exponent, chosen.exponent, condition),
    select(otherwise.significand, chosen.significand, condition),
  );
}

fn normalize_real(negative: bool, exponent: i32, significand: U64) -> Real {
  let shift = leading_zeros64(significand);
  return Real(negative, select(exponent - i32(shift), ZERO_EXPONENT, shift == 64), shift_left64(significand, shift));
}

fn or_special(a: Real, infinite: bool, nan: bool) -> Real {
  return choose(a, Real(a.negative & !nan, select(INFINITE_EXPONENT, NAN_EXPONENT, nan), TOP_BIT), infinite | nan);
}

fn shift_right_sticky(a: U64, count: u32) -> U64 {
  let shifted = shift_right64(a, count);
  return shifted | U64(u32(any(shift_left64(shifted, count) != a)), 0);
}

fn exponent_bias(width: u32) -> i32 { return select(127, 1023, width == 64); }

fn unpack(bits: U64, width: u32) -> Real {
  let wide = width == 64;
  let top = select(bits.x, bits.y, wide);
  let field = i32((top & 0x7fffffff) >> select(23u, 20u, wide));
  let fraction = select(U64(0, bits.x << 8), U64(bits.x << 11, (bits.y << 11) | (bits.x >> 21)), wide) & ~TOP_BIT;
  let bias = exponent_bias(width);
  let finite = normalize_real(top >> 31 != 0, max(field, 1) - bias, fraction | select(TOP_BIT, ZERO64, field == 0));
  let special = field == 2 * bias + 1;
  return or_special(finite, special, special & !is_zero64(fraction));
}

fn pack(a: Real, width: u32) -> U64 {
  let wide = width == 64;
  let bias = exponent_bias(width);
  let field = a.exponent + bias;
  // Keeps the result's bits and two more. A subnormal has fewer.
  let kept = shift_right_sticky(a.significand, select(38u, 9u, wide) + u32(max(1 - field, 0)));
  let rounded = shift_right64(add64(kept, U64(1 + ((kept.x >> 2) & 1), 0)), 2);
  // The hidden bit adds one to the exponent field, and so does a carry out of the rounding.
  let unit = select(U64(1 << 23, 0), U64(0, 1 << 20), wide);
  let finite = add64(rounded, unit * u32(max(field - 1, 0)));
  let special = (unit * u32(2 * bias + 1)) | select(ZERO64, unit >> U64(1), is_nan(a));
  let sign_bit = select(ZERO64, select(TOP_BIT.yx, TOP_BIT, wide), a.negative);
  return select(finite, special, field > 2 * bias) | sign_bit;
}

// Rounds to a double's 53 bits but keeps the exponent, so that an intermediate result cannot overflow.
fn round53(a: Real) -> Real {
  let sum = add64(a.significand, U64(0x3ff + ((a.significand.x >> 11) & 1), 0));
  let carry = sum.y < a.significand.y;
  return Real(a.negative, a.exponent + i32(carry), select(sum & U64(0xfffff800, 0xffffffff), TOP_BIT, carry));
}

fn smaller_magnitude(a: Real, b: Real) -> bool {
  return select(a.exponent < b.exponent, less64(a.significand, b.significand), a.exponent == b.exponent);
}

fn equal(a: Real, b: Real) -> bool {
  let same = (a.exponent == b.exponent) & all(a.significand == b.significand);
  return same & !is_nan(a) & ((a.negative == b.negative) | is_zero(a));
}

// The operands of add, multiply and divide have at most 53 significant bits.
fn add(a: Real, b: Real) -> Real {
  let swap = smaller_magnitude(a, b);
  let large = choose(a, b, swap);
  let small = choose(b, a, swap);
  let opposed = a.negative != b.negative;
  let aligned = shift_right_sticky(small.significand, u32(large.exponent - small.exponent) + 1);
  let sum = add64(shift_right64(large.significand, 1), negate_if64(aligned, opposed));
  let finite = normalize_real(large.negative & !(opposed & is_zero64(sum)), large.exponent + 1, sum);
  return or_special(finite, is_infinite(large), is_nan(large) | (is_infinite(small) & opposed));
}

fn multiply(a: Real, b: Real) -> Real {
  let low = multiply32(a.significand.x, b.significand.x);
  let middle = add64(multiply32(a.significand.y, b.significand.x), U64(low.y, 0));
  let other = add64(multiply32(a.significand.x, b.significand.y), U64(middle.x, 0));
  let high = add64(add64(multiply32(a.significand.y, b.significand.y), U64(middle.y, 0)), U64(other.y, 0));
  let sticky = U64(u32((low.x | other.x) != 0), 0);
  let finite = normalize_real(a.negative != b.negative, a.exponent + b.exponent + 1, high | sticky);
  let infinite = is_infinite(a) | is_infinite(b);
  return or_special(finite, infinite, is_nan(a) | is_nan(b) | (infinite & (is_zero(a) | is_zero(b))));
}

fn divide(a: Real, b: Real) -> Real {
  let divisor = shift_right64(b.significand, 1);
  var remainder = shift_right64(a.significand, 1);
  var quotient = ZERO64;
  // The first bit may be zero, which leaves 53 and one to round by.
  for (var step = 0; step < 55; step++) {
    let fits = !less64(remainder, divisor);
    remainder = double64(sub64(remainder, select(ZERO64, divisor, fits)));
    quotient = double64(quotient) | U64(u32(fits), 0);
  }
  quotient = double64(quotient) | U64(u32(!is_zero64(remainder)), 0);
  let finite = normalize_real(
    a.negative != b.negative, a.exponent - b.exponent + 8, select(quotient, ZERO64, is_infinite(b)),
  );
  let undefined = (is_zero(a) & is_zero(b)) | (is_infinite(a) & is_infinite(b));
  return or_special(finite, is_infinite(a) | is_zero(b), is_nan(a) | is_nan(b) | undefined);
}
`;
