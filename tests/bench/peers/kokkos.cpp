// Debian builds Kokkos without OpenMP, so these run on one thread.
#include <KokkosGraph_Distance1Color.hpp>
#include <KokkosGraph_Distance2Color.hpp>
#include <KokkosKernels_Handle.hpp>

#include "peers.hpp"

void run_kokkos(Contest& contest) {
  using namespace KokkosGraph;
  using Space = Kokkos::HostSpace;
  const Kokkos::ScopeGuard guard;
  const int n = contest.vertices;
  const Kokkos::View<const int*, Space> offsets(contest.offsets.data(), contest.offsets.size());
  const Kokkos::View<const int*, Space> targets(contest.targets.data(), contest.targets.size());
  KokkosKernels::Experimental::KokkosKernelsHandle<int, int, double, Kokkos::Serial, Space, Space> handle;
  const auto colors_of = [n](auto* result) {
    const int* colors = reinterpret_cast<const int*>(result->get_vertex_colors().data());
    return std::vector<int>(colors, colors + n);
  };

  const auto one_step = [&](const char* name, ColoringAlgorithm algorithm) {
    const double seconds = contest.time([&] {
      handle.create_graph_coloring_handle(algorithm);
      Experimental::graph_color(&handle, n, n, offsets, targets);
    });
    contest.report(name, seconds, colors_of(handle.get_graph_coloring_handle()));
  };
  // The matrix is symmetric, so coloring its rows gives the columns' colors and spares Kokkos a transpose.
  const auto two_steps = [&](const char* name, GraphColoringAlgorithmDistance2 algorithm) {
    const double seconds = contest.time([&] {
      handle.create_distance2_graph_coloring_handle(algorithm);
      if (contest.problem == "columns") {
        Experimental::bipartite_color_rows(&handle, n, n, offsets, targets, true);
      } else {
        Experimental::graph_color_distance2(&handle, n, offsets, targets);
      }
    });
    contest.report(name, seconds, colors_of(handle.get_distance2_graph_coloring_handle()));
  };

  if (contest.problem == "distance1") {
    one_step("Kokkos serial", COLORING_SERIAL);
    one_step("Kokkos VB", COLORING_VB);
    one_step("Kokkos VBBIT", COLORING_VBBIT);
  } else if (contest.two_steps()) {
    two_steps("Kokkos serial", COLORING_D2_SERIAL);
    two_steps("Kokkos NB_BIT", COLORING_D2_NB_BIT);
  }
}
