#include "backend/jit/inline_functions.hpp"

#include <array>
#include <string_view>

#include "backend/jit/vectors.hpp"

namespace contact {
namespace {

// The sum of this and a small number is rounded to a whole number, which then stands in the last bits of the sum.
constexpr double kRounder = 0x1.8p52;

// Each polynomial in s = r² interpolates its function at the Chebyshev points of the range of s. Its error adds less
// than 2e-17 to the relative error of the result.
using Coefficients = std::vector<double>;

// Horner's rule in s² over pairs of terms, which halves the chain of operations that wait for one another.
Vectors polynomial(const Coefficients& c, const Vectors& s, const Vectors& s_squared) {
  const auto pair = [&](std::size_t k) { return k + 1 < c.size() ? fused(s, c[k + 1], s.all(c[k])) : s.all(c[k]); };
  std::size_t k = (c.size() - 1) / 2 * 2;
  Vectors total = pair(k);
  for (; k > 0; k -= 2) total = fused(total, s_squared, pair(k - 2));
  return total;
}

// With x = nπ/2 + r and |r| ≤ π/4, sin x and cos x are ±sin r and ±cos r, and the last two bits of n say which.
class Circular {
 public:
  static constexpr double kLargest = 0x1p26;

  explicit Circular(const Vectors& x) {
    const Vectors rounded = fused(x, 0x1.45f306dc9c883p-1, x.all(kRounder));
    const Vectors n = rounded - x.all(kRounder);
    // π/2 is the sum of three doubles. The first product is subtracted exactly. The third matters only where r is so
    // small that sin r = r.
    const Vectors near = fused(n, -0x1.1a62633145c07p-54, fused(n, -0x1.921fb54442d18p+0, x));
    const Vectors r = fused(n, 0x1.f1976b7ed8fbcp-110, near);
    const Vectors s = near * near;
    const Vectors s_squared = s * s;
    // (sin r − r)/r³ and (cos r − 1 + r²/2)/r⁴
    const Coefficients odd{-0.16666666666666666,  0.008333333333330948,    -0.00019841269836758574,
                           2.755731610255244e-06, -2.5051131845003624e-08, 1.5918129294866608e-10};
    const Coefficients even{0.041666666666666664,    -0.0013888888888887398, 2.480158729876569e-05,
                            -2.7557317271729793e-07, 2.08761462684032e-09,   -1.1382632425521717e-11};
    sine_ = fused(r * s, polynomial(odd, s, s_squared), r);
    cosine_ = fused(s, fused(s, polynomial(even, s, s_squared), x.all(-0.5)), x.all(1));
    ones_ = rounded.bits_shifted_left(63);
    twos_ = rounded.bits_shifted_left(62);
  }

  Vectors value(Elementary function) const {
    if (function == Elementary::sin) return where_sign_bit(ones_, cosine_, sine_).times_sign_of(twos_);
    return where_sign_bit(ones_, sine_, cosine_).times_sign_of(twos_.times_sign_of(ones_));
  }

 private:
  Vectors sine_;  // of r
  Vectors cosine_;
  Vectors ones_;  // the sign bit is the last bit of n
  Vectors twos_;  // the sign bit is the bit before that
};

// With x = n·log 2 + r and |r| ≤ (log 2)/2, e^(±x) = 2^(±n)·(cosh r ± sinh r). The leading part of r is exact, and it
// is kept apart from the rest of sinh r, since it cancels much of 2ⁿ − 1 or 2ⁿ − 2⁻ⁿ for n = ±1.
class Exponential {
 public:
  static constexpr double kLargest = 700;

  explicit Exponential(const Vectors& x) {
    // The last bits of the sum are n + 1023, which is the exponent of 2ⁿ as a double stores it.
    constexpr double kBiasedRounder = kRounder + 1023;
    rounded_ = fused(x, 0x1.71547652b82fep+0, x.all(kBiasedRounder));
    const Vectors n = rounded_ - x.all(kBiasedRounder);
    leading_ = fused(n, -0x1.62e42fefa39efp-1, x);
    const Vectors rest = n * x.all(-0x1.abc9e3b39803fp-56);
    const Vectors r = leading_ + rest;
    const Vectors s = r * r;
    const Vectors s_squared = s * s;
    // (sinh r − r)/r³ and (cosh r − 1)/r²
    const Coefficients odd{0.16666666666666669, 0.008333333333330065, 0.00019841269863040545, 2.7557268480310024e-06,
                           2.5100375832561234e-08};
    const Coefficients even{0.5,
                            0.04166666666666668,
                            0.0013888888888879082,
                            2.480158733642132e-05,
                            2.755726330147475e-07,
                            2.0918129454967065e-09};
    odd_ = fused(r * s, polynomial(odd, s, s_squared), rest);
    even_ = s * polynomial(even, s, s_squared);
  }

  Vectors value(Elementary function) const {
    if (function == Elementary::exp || function == Elementary::expm1) {
      const Vectors power = rounded_.bits_shifted_left(52);
      if (function == Elementary::exp) return fused(power, (leading_ + odd_) + even_, power);
      return fused(power, odd_ + even_, fused(power, leading_, power - power.all(1)));
    }
    const Vectors up = (rounded_ - rounded_.all(1)).bits_shifted_left(52);  // 2ⁿ/2
    const Vectors down = (rounded_.all(kRounder + 2045) - (rounded_ - rounded_.all(kRounder))).bits_shifted_left(52);
    // The factors of cosh r and of sinh r.
    const Vectors a = function == Elementary::sinh ? up - down : up + down;
    const Vectors b = function == Elementary::sinh ? up + down : up - down;
    return fused(b, leading_, a) + fused(a, even_, b * odd_);
  }

 private:
  Vectors rounded_;
  Vectors leading_;  // of r
  Vectors odd_;      // sinh r less that leading part
  Vectors even_;     // cosh r − 1
};

// Branches if any lane of any mask is set, and tells LLVM that this is rare, so that it saves registers only there.
void branch_rarely(const Builder& ir, const Values& masks, LLVMBasicBlockRef rare, LLVMBasicBlockRef usual) {
  Value any = masks.front();
  for (std::size_t v = 1; v < masks.size(); ++v) any = LLVMBuildOr(ir.get(), any, masks[v], "");
  LLVMTypeRef bits = LLVMIntTypeInContext(ir.context(), static_cast<unsigned>(ir.shape().width));
  any = LLVMBuildICmp(ir.get(), LLVMIntNE, LLVMBuildBitCast(ir.get(), any, bits, ""), LLVMConstNull(bits), "");
  const auto weight = [&](unsigned count) {
    return LLVMValueAsMetadata(LLVMConstInt(LLVMInt32TypeInContext(ir.context()), count, 0));
  };
  constexpr std::string_view kKind = "prof";
  constexpr std::string_view kName = "branch_weights";
  std::array fields{LLVMMDStringInContext2(ir.context(), kName.data(), kName.size()), weight(1), weight(1U << 20U)};
  LLVMSetMetadata(LLVMBuildCondBr(ir.get(), any, rare, usual),
                  LLVMGetMDKindIDInContext(ir.context(), kKind.data(), kKind.size()),
                  LLVMMetadataAsValue(ir.context(), LLVMMDNodeInContext2(ir.context(), fields.data(), fields.size())));
}

template <class Reduction>
std::vector<Values> emit_family(const Builder& ir, const std::vector<Elementary>& functions, const Values& arguments,
                                const LibraryCall& library) {
  const Vectors x(ir, arguments);
  const Reduction reduced(x);
  std::vector<Values> values;
  values.reserve(functions.size());
  for (const Elementary function : functions) values.push_back(reduced.value(function).values());

  // A NaN is not too large, since the polynomials pass it on.
  std::array blocks{LLVMGetInsertBlock(ir.get()), ir.new_block()};
  LLVMBasicBlockRef after = ir.new_block();
  branch_rarely(ir, x.exceeds(Reduction::kLargest), blocks[1], after);

  LLVMPositionBuilderAtEnd(ir.get(), blocks[1]);
  const Values too_large = x.exceeds(Reduction::kLargest);
  std::vector<Values> mended = values;
  for (std::size_t f = 0; f < functions.size(); ++f) {
    for (std::size_t v = 0; v < arguments.size(); ++v) {
      mended[f][v] = LLVMBuildSelect(ir.get(), too_large[v], library(functions[f], arguments[v]), values[f][v], "");
    }
  }
  LLVMBuildBr(ir.get(), after);

  LLVMPositionBuilderAtEnd(ir.get(), after);
  for (std::size_t f = 0; f < functions.size(); ++f) {
    for (std::size_t v = 0; v < arguments.size(); ++v) {
      std::array incoming{values[f][v], mended[f][v]};
      values[f][v] = LLVMBuildPhi(ir.get(), ir.vector_type(), "");
      LLVMAddIncoming(values[f][v], incoming.data(), blocks.data(), 2);
    }
  }
  return values;
}

}  // namespace

std::optional<Family> inline_family(Elementary function, const Shape& shape) {
#ifndef __aarch64__
  // The reductions need a fused multiply-add, which only Arm has in its baseline.
  if (shape.isa == Isa::baseline) return std::nullopt;
#endif
  // For one double, the library's exponential is quicker, since it looks most of the answer up in a table.
  if (shape.width == 1 && function == Elementary::exp) return std::nullopt;
  switch (function) {
    case Elementary::sin:
    case Elementary::cos: return Family::circular;
    case Elementary::exp:
    case Elementary::expm1:
    case Elementary::sinh:
    case Elementary::cosh: return Family::exponential;
    default: return std::nullopt;
  }
}

std::vector<Values> emit_inline(const Builder& ir, const std::vector<Elementary>& functions, const Values& arguments,
                                const LibraryCall& library) {
  return inline_family(functions.front(), ir.shape()) == Family::circular
             ? emit_family<Circular>(ir, functions, arguments, library)
             : emit_family<Exponential>(ir, functions, arguments, library);
}

}  // namespace contact
