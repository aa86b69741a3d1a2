#include <array>

#include "repair/riccati.hpp"
#include "simd/lanes.hpp"

// A stage's Hessian over (y, v, x, 1) is built and factored (L D Lᵀ) a tile of rows at a time, in its upper
// triangle. What remains once y and v are eliminated is the value function that the stage before starts from.

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::store;

constexpr int kTile = 4;

/// `count` outer products: of the rows of `left` with those of `right`.
struct Products {
  const double* left;
  const double* right;
  int count;
};

/// With `kWidth` 0 the width is read at run time; otherwise loops over a row unroll.
template <int kWidth>
class Sweep {
 public:
  explicit Sweep(Stages& stages)
      : stages_(stages),
        n_(stages.states),
        unknowns_(stages.unknowns()),
        size_(stages.states + stages.columns()),
        hessian_(stages.work[0]),
        previous_(stages.work[stages.width + 1]),
        gaps_(stages.work[2 * (stages.width + 1)]) {
    for (int i = 0; i < stages.width * (2 * (stages.width + 1) + n_); i += kDoubles)
      store(hessian_ + i, Doubles{});
  }

  bool run() {
    for (int k = stages_.count - 1; k >= 0; --k) {
      start_stage(k);
      double* policy = stages_.policy[k * unknowns_];
      const double* rows = stages_.rows[stages_.first_row[k]];
      for (int first = 0; first < size_ - 1; first += kTile) {
        const int pivots = first < unknowns_ ? first : unknowns_;
        // The rows of y got the dynamics' share in `start_stage`, where it is a mere copy.
        add_products(first, {{{rows, rows, stages_.first_row[k + 1] - stages_.first_row[k]},
                              {gaps_, gaps_, first + kTile > n_ ? n_ : 0},
                              {policy, hessian_, pivots}}});
        if (first < unknowns_ && !eliminate(first, policy)) return false;
      }
      std::swap(hessian_, previous_);
    }
    return true;
  }

 private:
  [[nodiscard]] int width() const { return kWidth > 0 ? kWidth : stages_.width; }

  void start_stage(int k) {
    const int last = size_ - 1;
    const int columns = size_ - n_;
    const double* from = stages_.dynamics(k / kGroup) + k % kGroup;
    for (int i = 0; i < n_; ++i) {
      double* row = gaps_ + i * width() + n_;
#pragma GCC unroll 4
      for (int j = 0; j < columns; ++j) row[j] = from[(i * columns + j) * kGroup];
    }
    for (int i = n_ * width(); i < (last + kTile - 1) / kTile * kTile * width(); i += kDoubles)
      store(hessian_ + i, Doubles{});

    const double* curvature = stages_.curvature[k];
    const double* gradient = stages_.gradient[k];
    const double* value = previous_ + unknowns_ * (width() + 1);
    for (int i = 0; i < n_; ++i, value += width()) {
      for (int j = 0; j < width(); j += kDoubles) {
        Doubles column{};
        for (int lane = 0; lane < kDoubles; ++lane) column[lane] = lane;
        column += j;
        Doubles entry = j < n_ ? load(value + j) : Doubles{};
        entry = column < n_ ? entry : -load(gaps_ + i * width() + j);
        entry += column == i ? simd::splat(1 + curvature[i]) : Doubles{};
        entry += column == last ? simd::splat(value[n_] + gradient[i]) : Doubles{};
        store(hessian_ + i * width() + j, entry);
      }
    }
    for (int i = n_; i < unknowns_; ++i) {
      hessian_[i * width() + i] = curvature[i];
      hessian_[i * width() + last] = gradient[i];
    }
  }

  void add_products(int first, const std::array<Products, 3>& sums) {
    int column = first / kDoubles * kDoubles;
    for (; column + kDoubles < size_; column += 2 * kDoubles) add_products<2>(first, column, sums);
    if (column < size_) add_products<1>(first, column, sums);
  }

  template <int kVectors>
  void add_products(int first, int column, const std::array<Products, 3>& sums) {
    double* tile = hessian_ + first * width() + column;
    const auto each = [](auto action) {
#pragma GCC unroll 8
      for (int i = 0; i < kTile * kVectors; ++i) action(i, i / kVectors, i % kVectors * kDoubles);
    };
    std::array<Doubles, std::size_t{kTile} * kVectors> total;  // NOLINT(*-member-init)
    each([&](int i, int row, int j) { total[i] = load(tile + row * width() + j); });
#pragma GCC unroll 3
    for (const Products& sum : sums) {
      const double* left = sum.left + first;
      const double* right = sum.right + column;
      for (int term = 0; term < sum.count; ++term, left += width(), right += width()) {
        each([&](int i, int row, int j) { total[i] += left[row] * load(right + j); });
      }
    }
    each([&](int i, int row, int j) { store(tile + row * width() + j, total[i]); });
  }

  bool eliminate(int first, double* policy) {
    const int from = kWidth > 0 && kWidth <= 2 * kDoubles ? 0 : first / kDoubles * kDoubles;
    for (int i = first; i < first + kTile && i < unknowns_; ++i) {
      const double* row = hessian_ + i * width();
      if (!(row[i] > 0)) return false;
      const double inverse = -1 / row[i];
      for (int later = i + 1; later < first + kTile; ++later) {
        const double factor = row[later] * inverse;
        double* other = hessian_ + later * width();
        for (int j = from; j < width(); j += kDoubles)
          store(other + j, load(other + j) + factor * load(row + j));
      }
      for (int j = from; j < width(); j += kDoubles) store(policy + i * width() + j, inverse * load(row + j));
    }
    return true;
  }

  Stages& stages_;
  const int n_;
  const int unknowns_;
  const int size_;
  double* hessian_;
  double* previous_;
  double* const gaps_;
};

}  // namespace

template <>
bool backward_pass<simd::kIsa>(Stages& stages) {
  switch (stages.width) {
    case 16: return Sweep<16>(stages).run();
    case 24: return Sweep<24>(stages).run();
    case 32: return Sweep<32>(stages).run();
    default: return Sweep<0>(stages).run();
  }
}

template <>
void forward_pass<simd::kIsa>(Stages& stages) {
  const int n = stages.states;
  const int unknowns = stages.unknowns();
  for (int k = 0; k < stages.count; ++k) {
    double* z = stages.step[k];
    const double* x = stages.step[k > 0 ? k - 1 : 0];
    for (int i = unknowns - 1; i >= 0; --i) {
      const double* row = stages.policy[k * unknowns + i];
      double sum = row[unknowns + n];
      for (int j = 0; j < (k > 0 ? n : 0); ++j) sum += row[unknowns + j] * x[j];
      // The unknown found last comes last, so that the sums of successive rows overlap in time.
      for (int j = unknowns - 1; j > i; --j) sum += row[j] * z[j];
      z[i] = sum;
    }
  }
}

}  // namespace kinostitch
