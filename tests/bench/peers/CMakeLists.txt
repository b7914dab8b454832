# A project of its own, which compare.py builds: only the comparison needs the peers.
cmake_minimum_required(VERSION 3.21)
project(peers LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET petsc)
find_path(KOKKOS_HEADERS Kokkos_Core.hpp PATH_SUFFIXES trilinos REQUIRED)

add_executable(peers colpack.cpp kokkos.cpp main.cpp motley.cpp others.cpp petsc.cpp)
target_compile_options(peers PRIVATE -O3 -march=native -w)
target_include_directories(peers PRIVATE ${KOKKOS_HEADERS} ../../../include)
target_link_libraries(peers PRIVATE
  MPI::MPI_CXX OpenMP::OpenMP_CXX PkgConfig::PETSC ColPack trilinos_kokkoskernels trilinos_kokkoscore metis ${CMAKE_DL_LIBS})
