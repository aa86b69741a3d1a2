#include "kinostitch/symbol.hpp"

#include "tape/recorder.hpp"

namespace kinostitch {

using tape::Op;

Symbol operator+(const Symbol& a, const Symbol& b) { return apply(Op::kAdd, a, b); }
Symbol operator-(const Symbol& a, const Symbol& b) { return apply(Op::kSubtract, a, b); }
Symbol operator*(const Symbol& a, const Symbol& b) { return apply(Op::kMultiply, a, b); }
Symbol operator/(const Symbol& a, const Symbol& b) { return apply(Op::kDivide, a, b); }
Symbol operator-(const Symbol& a) { return apply(Op::kNegate, a, a); }

Symbol sin(const Symbol& a) { return apply(Op::kSin, a, a); }
Symbol cos(const Symbol& a) { return apply(Op::kCos, a, a); }
Symbol tan(const Symbol& a) { return sin(a) / cos(a); }
Symbol asin(const Symbol& a) { return apply(Op::kAsin, a, a); }
Symbol acos(const Symbol& a) { return apply(Op::kAcos, a, a); }
Symbol atan(const Symbol& a) { return atan2(a, 1); }
Symbol atan2(const Symbol& y, const Symbol& x) { return apply(Op::kAtan2, y, x); }
Symbol tanh(const Symbol& a) { return apply(Op::kTanh, a, a); }
Symbol exp(const Symbol& a) { return apply(Op::kExp, a, a); }
Symbol log(const Symbol& a) { return apply(Op::kLog, a, a); }
Symbol sqrt(const Symbol& a) { return apply(Op::kSqrt, a, a); }
Symbol pow(const Symbol& base, const Symbol& exponent) { return apply(Op::kPow, base, exponent); }
Symbol abs(const Symbol& a) { return apply(Op::kAbs, a, a); }
Symbol min(const Symbol& a, const Symbol& b) { return apply(Op::kMin, a, b); }
Symbol max(const Symbol& a, const Symbol& b) { return apply(Op::kMax, a, b); }
Symbol wrap(const Symbol& angle) { return apply(Op::kWrap, angle, angle); }

}  // namespace kinostitch
