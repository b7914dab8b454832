// Finite-element assembly on threads, without locks: elements of one color share no node.
#include <cmath>
#include <cstdio>
#include <motley/motley.hpp>
#include <numeric>
#include <vector>

int main() try {
  // The unit square in triangles, as METIS takes a mesh.
  constexpr int kSide = 100;
  constexpr std::size_t kNodes = std::size_t{kSide + 1} * (kSide + 1);
  std::vector<int> eptr{0};
  std::vector<int> eind;
  for (int cell = 0; cell < kSide * kSide; ++cell) {
    const int corner = cell + cell / kSide;
    for (const int step : {1, kSide + 1}) {
      eind.insert(eind.end(), {corner, corner + step, corner + kSide + 2});
      eptr.push_back(static_cast<int>(eind.size()));
    }
  }

  const motley::Result coloring =
      motley::color(eptr, eind, {.problem = motley::Problem::rows, .balance = true, .columns = kNodes});

  std::vector<double> mass(kNodes);  // lumped: each node gets a third of each triangle's area
  for (const auto elements : coloring.classes()) {
#pragma omp parallel for
    for (const auto element : elements) {
      for (int i = eptr[element]; i < eptr[element + 1]; ++i) mass[eind[i]] += 0.5 / (kSide * kSide) / 3;
    }
  }

  const double area = std::reduce(mass.begin(), mass.end());
  std::printf("%u colors, area %.6f\n", coloring.report().colors, area);
  return std::abs(area - 1) < 1e-9 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
