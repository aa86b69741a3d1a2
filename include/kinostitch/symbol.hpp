#pragma once

namespace kinostitch {

namespace tape {
class Recorder;
}

/// Stands for a number while a robot's equations are recorded. The library differentiates and vectorises
/// the recording, so a Symbol has no value to branch on: use `min`, `max`, `abs`, or `where`
/// (expressions.hpp).
class Symbol {
 public:
  Symbol(double constant = 0) : constant_(constant) {}  // NOLINT(google-explicit-constructor)

 private:
  friend class tape::Recorder;
  tape::Recorder* recorder_ = nullptr;
  int node_ = 0;
  double constant_;
};

Symbol operator+(const Symbol& a, const Symbol& b);
Symbol operator-(const Symbol& a, const Symbol& b);
Symbol operator*(const Symbol& a, const Symbol& b);
Symbol operator/(const Symbol& a, const Symbol& b);
Symbol operator-(const Symbol& a);
inline Symbol& operator+=(Symbol& a, const Symbol& b) { return a = a + b; }
inline Symbol& operator-=(Symbol& a, const Symbol& b) { return a = a - b; }
inline Symbol& operator*=(Symbol& a, const Symbol& b) { return a = a * b; }
inline Symbol& operator/=(Symbol& a, const Symbol& b) { return a = a / b; }

Symbol sin(const Symbol& a);
Symbol cos(const Symbol& a);
Symbol tan(const Symbol& a);
Symbol asin(const Symbol& a);
Symbol acos(const Symbol& a);
Symbol atan(const Symbol& a);
Symbol atan2(const Symbol& y, const Symbol& x);
Symbol tanh(const Symbol& a);
Symbol exp(const Symbol& a);
Symbol log(const Symbol& a);
Symbol sqrt(const Symbol& a);
Symbol pow(const Symbol& base, const Symbol& exponent);
Symbol abs(const Symbol& a);
Symbol min(const Symbol& a, const Symbol& b);
Symbol max(const Symbol& a, const Symbol& b);
/// The same angle between -pi and pi.
Symbol wrap(const Symbol& angle);

}  // namespace kinostitch
