! The Jacobian of a tridiagonal system from three products, and then its graph colored on all ranks.
program jacobian
  use, intrinsic :: iso_c_binding, only: c_double, c_ptr
  use mpi_f08
  use motley
  implicit none
  integer, parameter :: n = 1000
  integer :: offsets(n + 1), columns(3*n - 2), colors(n), i, j, color, forward, reverse, rank, ranks, level
  integer, allocatable :: vtxdist(:)
  real(c_double) :: seed(0:n + 1), values(3*n - 2)
  real(c_double), allocatable :: products(:, :)
  type(motley_options) :: options
  type(motley_report) :: report
  type(c_ptr) :: recovery

  offsets = [1, (3*i, i=1, n - 1), 3*n - 1]
  columns = [((j, j=max(i - 1, 1), min(i + 1, n)), i=1, n)]

  options%problem = MOTLEY_COLUMNS
  call check(motley_color(offsets, columns, colors, options))
  call check(motley_recovery_create(n, offsets, columns, options, colors, recovery))
  call check(motley_recovery_counts(recovery, forward, reverse))
  allocate (products(n, 0:forward - 1))
  seed = 0
  do color = 0, forward - 1
    call check(motley_recovery_seed(recovery, color, seed(1:n)))
    products(:, color) = -seed(0:n - 1) + 2*seed(1:n) - 3*seed(2:n + 1)
  end do
  call check(motley_recover(recovery, products, values))
  call motley_recovery_free(recovery)

  call MPI_Init_thread(MPI_THREAD_FUNNELED, level)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  vtxdist = [(1 + i*n/ranks, i=0, ranks)]
  associate (first => vtxdist(rank + 1), past => vtxdist(rank + 2))
    call check(motley_color(MPI_COMM_WORLD, vtxdist, offsets(first:past) - offsets(first) + 1, &
                            columns(offsets(first):offsets(past) - 1), colors(first:past - 1), report=report))
  end associate
  if (rank == 0) print '(i0, a, 3(1x, i0), 2(a, i0), a)', forward, " products; row 2 is", nint(values(3:5)), &
    "; ", report%colors, " colors on ", report%ranks, " ranks"
  call MPI_Finalize()

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= MOTLEY_OK) error stop motley_last_error()
  end subroutine

end program
