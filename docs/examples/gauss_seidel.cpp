// Multicolor Gauss-Seidel for a Poisson problem on a square grid. Unknowns of one color do not depend on
// each other, so each class is one parallel loop.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <motley/motley.hpp>
#include <vector>

int main() try {
  constexpr int kSide = 24;
  constexpr int kRows = kSide * kSide;
  std::vector<int> offsets{0};
  std::vector<int> columns;
  std::vector<double> values;
  std::vector<double> right(kRows);  // chosen so that the solution is all ones
  for (int row = 0; row < kRows; ++row) {
    for (const int column : {row - kSide, row - 1, row, row + 1, row + kSide}) {
      if (column < 0 || column >= kRows || std::abs(column % kSide - row % kSide) > 1) continue;
      columns.push_back(column);
      values.push_back(column == row ? 4 : -1);
      right[row] += values.back();
    }
    offsets.push_back(static_cast<int>(columns.size()));
  }

  const motley::Result coloring = motley::color(offsets, columns);

  std::vector<double> x(kRows);
  for (int sweep = 0; sweep < 1500; ++sweep) {
    for (const auto rows : coloring.classes()) {
#pragma omp parallel for
      for (const auto row : rows) {
        double residual = right[row];
        for (int i = offsets[row]; i < offsets[row + 1]; ++i) residual -= values[i] * x[columns[i]];
        x[row] += residual / 4;
      }
    }
  }

  double error = 0;
  for (const double value : x) error = std::max(error, std::abs(value - 1));
  std::printf("%u colors, error %.1e\n", coloring.report().colors, error);
  return error < 1e-6 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
