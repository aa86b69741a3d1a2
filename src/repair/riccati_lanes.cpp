#include <array>

#include "dynamics/dynamics.hpp"
#include "repair/riccati.hpp"
#include "simd/lanes.hpp"

// A stage's Hessian over (y, v, x, 1) is built and factored (L D Lᵀ) a tile of rows at a time, in its upper
// triangle. What remains once y and v are eliminated is the value function that the stage before starts from.

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::load;
using simd::store;

constexpr int kTile = 4;

template <int kCount, class Action>
[[gnu::always_inline]] inline void unrolled(const Action& action) {
#pragma GCC unroll 16
  for (int i = 0; i < kCount; ++i) action(i);
}

/// `count` outer products: of the rows of `left` with those of `right`.
struct Products {
  const double* left;
  const double* right;
  int count;
};

/// With `kWidth` 0 the width is read at run time; otherwise rows lie at fixed offsets.
template <int kWidth>
class Sweep {
 public:
  explicit Sweep(Stages& stages)
      : stages_(stages),
        n_(stages.states),
        unknowns_(stages.unknowns()),
        size_(stages.one() + 1),
        hessian_(stages.work[0]),
        previous_(stages.work[stages.width + 1]) {
    for (int i = unknowns_ * width(); i < (width() + 1) * width(); i += kDoubles)
      store(previous_ + i, Doubles{});
  }

  bool run() {
    for (int k = stages_.count - 1; k >= 0; --k) {
      double* policy = stages_.policy[k * unknowns_];
      const double* rows = stages_.rows[k];
      const double* gaps = stages_.dynamics[k];
      for (int first = 0; first < size_ - 1; first += kTile) {
        const int pivots = first < unknowns_ ? first : unknowns_;
        // The rows of y get the dynamics' share in `start_row`, where it is a mere copy.
        build_tile(k, first,
                   {{{rows, rows, stages_.row_count[k]},
                     {gaps, gaps, first + kTile > n_ ? n_ : 0},
                     {policy, hessian_, pivots}}});
        if (first < unknowns_ && !eliminate(k, first, policy)) return false;
      }
      std::swap(hessian_, previous_);
    }
    return true;
  }

 private:
  [[nodiscard]] int width() const { return kWidth > 0 ? kWidth : stages_.width; }

  void build_tile(int k, int first, const std::array<Products, 3>& sums) {
    int column = first / kDoubles * kDoubles;
    for (; column + 2 * kDoubles < size_; column += 3 * kDoubles) build<3>(k, first, column, sums);
    if (column + kDoubles < size_) return build<2>(k, first, column, sums);
    if (column < size_) build<1>(k, first, column, sums);
  }

  /// What row `i` has beside the products and its own curvature.
  template <int kVectors>
  [[gnu::always_inline]] void start_row(int k, int i, int column, Doubles* total) const {
    if (i >= unknowns_) return;
    double constant = stages_.gradient[i][k];
    if (i < n_) {
      const double* gaps = stages_.dynamics[k] + i * width() + column;
      const double* value = previous_ + (unknowns_ + i) * width() + unknowns_;
      constant += value[n_];
      unrolled<kVectors>([&](int j) {
        const int at = column + j * kDoubles;
        total[j] = -load(gaps + j * kDoubles);
        if (at < n_) total[j] = simd::counted_from(at) < n_ ? load(value + at) : total[j];
      });
    }
    Doubles& last = total[kVectors - 1];
    last = simd::counted_from(column + (kVectors - 1) * kDoubles) == size_ - 1 ? last + constant : last;
  }

  template <int kVectors>
  void build(int k, int first, int column, const std::array<Products, 3>& sums) {
    std::array<Doubles, std::size_t{kTile} * kVectors> total{};
    if (first < unknowns_)
      unrolled<kTile>([&](int row) { start_row<kVectors>(k, first + row, column, &total[row * kVectors]); });
    const auto each = [](auto action) {
      unrolled<kTile * kVectors>([&](int i) { action(i, i / kVectors, i % kVectors * kDoubles); });
    };
#pragma GCC unroll 3
    for (const Products& sum : sums) {
      const double* left = sum.left + first;
      const double* right = sum.right + column;
      for (int term = 0; term < sum.count; ++term, left += width(), right += width())
        each([&](int i, int row, int j) { total[i] += left[row] * load(right + j); });
    }
    double* tile = hessian_ + first * width() + column;
    each([&](int i, int row, int j) { store(tile + row * width() + j, total[i]); });
  }

  bool eliminate(int k, int first, double* policy) {
    switch (unknowns_ - first) {
      case 1: return eliminate<1>(k, first, policy);
      case 2: return eliminate<2>(k, first, policy);
      case 3: return eliminate<3>(k, first, policy);
      default: return eliminate<kTile>(k, first, policy);
    }
  }

  /// Factors the tile's square on the diagonal first, so that one pass does the rest of its rows.
  template <int kPivots>
  bool eliminate(int k, int first, double* policy) {
    double* tile = hessian_ + first * width();
    std::array<std::array<double, kTile>, kPivots> square;  // NOLINT(*-member-init)
    unrolled<kPivots>([&](int i) {
      unrolled<kTile>([&](int j) { square[i][j] = tile[i * width() + first + j]; });
      square[i][i] += stages_.curvature[first + i][k] + (first + i < n_ ? 1 : 0);
    });
    bool convex = true;
    std::array<double, kPivots> inverse;                     // NOLINT(*-member-init)
    std::array<std::array<double, kTile>, kPivots> factors;  // NOLINT(*-member-init)
    unrolled<kPivots>([&](int i) {
      convex &= square[i][i] > 0;
      inverse[i] = -1 / square[i][i];
      unrolled<kTile>([&](int j) { factors[i][j] = square[i][j] * inverse[i]; });
      unrolled<kPivots>([&](int later) {
        if (later > i)
          unrolled<kTile>([&](int j) { square[later][j] += square[i][later] * square[i][j] * inverse[i]; });
      });
    });
    for (int column = first / kDoubles * kDoubles; column < size_; column += kDoubles) {
      std::array<Doubles, kTile> rows;  // NOLINT(*-member-init)
      unrolled<kTile>([&](int i) {
        rows[i] = load(tile + i * width() + column);
        unrolled<kPivots>([&](int earlier) {
          if (earlier < i) rows[i] += factors[earlier][i] * rows[earlier];
        });
        if (i > 0) store(tile + i * width() + column, rows[i]);
        if (i < kPivots) store(policy + (first + i) * width() + column, inverse[i] * rows[i]);
      });
    }
    return convex;
  }

  Stages& stages_;
  const int n_;
  const int unknowns_;
  const int size_;
  double* hessian_;
  double* previous_;
};

/// Finds so many unknowns from `first` on, from those after them in `z`.
template <int kRows>
void substitute(const double* policy, int width, int first, int size, double* z) {
  const double* rows = policy + first * width;
  std::array<double, kRows> sums{};
  // The unknowns found last come last, so that the sums of successive tiles overlap in time.
  for (int j = size - 1; j >= first + kRows; --j)
    unrolled<kRows>([&](int i) { sums[i] += rows[i * width + j] * z[j]; });
  unrolled<kRows>([&](int done) {
    const int j = kRows - 1 - done;
    z[first + j] = sums[j];
    unrolled<kRows>([&](int i) {
      if (i < j) sums[i] += rows[i * width + first + j] * sums[j];
    });
  });
}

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
  const int unknowns = stages.unknowns();
  const int size = stages.one() + 1;
  std::array<double, 2 * Model::kMaxStateSize + Model::kMaxControlSize + 4> z{};
  z[stages.one()] = 1;
  double largest = 0;
  for (int k = 0; k < stages.count; ++k) {
    const double* policy = stages.policy[k * unknowns];
    int first = unknowns;
    for (; first >= kTile; first -= kTile)
      substitute<kTile>(policy, stages.width, first - kTile, size, z.data());
    if (first == 3) substitute<3>(policy, stages.width, 0, size, z.data());
    if (first == 2) substitute<2>(policy, stages.width, 0, size, z.data());
    if (first == 1) substitute<1>(policy, stages.width, 0, size, z.data());
    for (int i = 0; i < unknowns; ++i) {
      stages.step[i][k] = z[i];
      if (i < stages.states) z[unknowns + i] = z[i];
      largest = std::abs(z[i]) > largest ? std::abs(z[i]) : largest;
    }
  }
  stages.largest_change = largest;
}

}  // namespace kinostitch
