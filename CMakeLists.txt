cmake_minimum_required(VERSION 3.21)
project(motley VERSION 1.0.0 DESCRIPTION "Parallel graph coloring for MPI and OpenMP" LANGUAGES C CXX)

option(MOTLEY_MPI "Build with MPI and METIS" ON)
option(MOTLEY_WERROR "Treat compiler warnings as errors" OFF)
option(MOTLEY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(MOTLEY_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(MOTLEY_INSTALL "Add the rules for cmake --install and cpack" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  option(CMAKE_UNITY_BUILD "Compile each folder as one unit, which takes half the time" ON)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Compiler)
include(Dependencies)

add_subdirectory(src)

if(MOTLEY_INSTALL)
  include(Install)
endif()

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
