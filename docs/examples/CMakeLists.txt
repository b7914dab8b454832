cmake_minimum_required(VERSION 3.21)
project(motley_examples LANGUAGES C CXX)

find_package(motley REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_executable(gauss_seidel gauss_seidel.cpp)
target_link_libraries(gauss_seidel PRIVATE motley::core OpenMP::OpenMP_CXX)

add_executable(hessian hessian.cpp)
target_link_libraries(hessian PRIVATE motley::core)

if(motley_HAS_MPI)
  add_executable(distributed distributed.c)
  target_link_libraries(distributed PRIVATE motley::motley)
endif()
