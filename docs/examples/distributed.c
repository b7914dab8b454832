/* Colors a ring of vertices, of which each rank holds a stretch. */
#include <motley/distributed.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 1000 };

int main(int argc, char** argv) {
  int rank = 0;
  int ranks = 0;
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  int32_t* vtxdist = malloc((size_t)(ranks + 1) * sizeof *vtxdist);
  for (int r = 0; r <= ranks; ++r) vtxdist[r] = r * ROWS;
  int32_t xadj[ROWS + 1] = {0};
  int32_t adjncy[2 * ROWS];
  const int32_t total = ranks * ROWS;
  for (int32_t row = 0; row < ROWS; ++row) {
    const int32_t vertex = rank * ROWS + row;
    adjncy[2 * row] = (vertex + total - 1) % total;
    adjncy[2 * row + 1] = (vertex + 1) % total;
    xadj[row + 1] = 2 * row + 2;
  }

  motley_options options = {0};
  options.deterministic = 1;
  int32_t colors[ROWS];
  motley_report report;
  const int code =
      motley_color_distributed32(MPI_COMM_WORLD, vtxdist, xadj, adjncy, &options, colors, &report);
  if (rank == 0 && code != MOTLEY_OK) fprintf(stderr, "%s\n", motley_last_error());
  if (rank == 0 && code == MOTLEY_OK)
    printf("%d vertices on %d ranks: %d colors\n", total, ranks, (int)report.colors);

  free(vtxdist);
  MPI_Finalize();
  return code;
}
