// PETSc's greedy colorer, on equal blocks of rows.
#include <petscmat.h>

#include "peers.hpp"

void run_petsc(Contest& contest) {
  PetscInitializeNoArguments();
  const auto start = [&](long rank) { return static_cast<int>(rank * contest.vertices / contest.ranks); };
  const int first = start(contest.rank);
  const int rows = start(contest.rank + 1) - first;
  std::vector<int> offsets(rows + 1);
  for (int row = 0; row <= rows; ++row) offsets[row] = contest.offsets[first + row] - contest.offsets[first];
  const std::vector<double> values(offsets.back(), 1);
  Mat matrix = nullptr;
  MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, rows, rows, contest.vertices, contest.vertices, offsets.data(),
                            contest.targets.data() + contest.offsets[first], values.data(), &matrix);

  ISColoring coloring = nullptr;
  const double seconds = contest.time([&] {
    ISColoringDestroy(&coloring);
    MatColoring colorer = nullptr;
    MatColoringCreate(matrix, &colorer);
    MatColoringSetType(colorer, MATCOLORINGGREEDY);
    MatColoringSetDistance(colorer, contest.two_steps() ? 2 : 1);
    MatColoringSetWeightType(colorer, MAT_COLORING_WEIGHT_LEXICAL);
    MatColoringApply(colorer, &coloring);
    MatColoringDestroy(&colorer);
  });

  const ISColoringValue* mine = nullptr;
  ISColoringGetColors(coloring, nullptr, nullptr, &mine);
  std::vector<int> colors(contest.vertices);
  std::copy_n(mine, rows, colors.begin() + first);
  MPI_Allreduce(MPI_IN_PLACE, colors.data(), contest.vertices, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  contest.report("PETSc", seconds, colors);
  ISColoringDestroy(&coloring);
  MatDestroy(&matrix);
  PetscFinalize();
}
