// The Hessian of f(x) = sum of (x[i + 1] - x[i]^2)^2 + (x[i] x[0])^2, from a few products with vectors.
// It is tridiagonal but for a full first row and column, so coloring its columns would save nothing.
#include <algorithm>
#include <iostream>
#include <motley/recovery.hpp>
#include <vector>

namespace {

constexpr int kSize = 1000;

// H s at x = (1, ..., 1), as automatic differentiation would give it.
void hessian_times(std::span<const double> s, std::span<double> product) {
  std::fill(product.begin(), product.end(), 0);
  for (int i = 0; i < kSize; ++i) {
    product[i] += 2 * s[i] + 4 * s[0];
    product[0] += 4 * s[i] + 2 * s[0];
    if (i + 1 == kSize) continue;
    product[i] += 8 * s[i] - 4 * s[i + 1];
    product[i + 1] += 2 * s[i + 1] - 4 * s[i];
  }
}

}  // namespace

int main() try {
  std::vector<int> offsets{0};  // of the lower triangle
  std::vector<int> columns;
  for (int i = 0; i < kSize; ++i) {
    if (i > 1) columns.push_back(0);
    if (i > 0) columns.push_back(i - 1);
    columns.push_back(i);
    offsets.push_back(static_cast<int>(columns.size()));
  }

  // Once for the pattern.
  const motley::Options options{.problem = motley::Problem::star};
  const motley::Result result = motley::color(offsets, columns, options);
  const motley::Recovery recovery(offsets, columns, result.colors(), options);

  // At every iteration.
  std::vector<double> seed(kSize);
  std::vector<double> products(std::size_t{recovery.forward()} * kSize);
  std::vector<double> values(columns.size());
  for (std::uint32_t color = 0; color < recovery.forward(); ++color) {
    recovery.seed(color, seed);
    hessian_times(seed, std::span(products).subspan(std::size_t{color} * kSize, kSize));
  }
  recovery.recover(products, values);

  const double* const row = &values[offsets[5]];
  std::cout << recovery.forward() << " products; row 5 is " << row[0] << ' ' << row[1] << ' ' << row[2]
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
