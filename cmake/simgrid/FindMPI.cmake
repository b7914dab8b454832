# Stands in for CMake's FindMPI when jobs/simulate.sh builds the program against SimGrid's MPI.
# SimGrid loads a copy of the program for each rank, so it is linked as a shared library.
find_path(SMPI_INCLUDE_DIR smpi.h PATH_SUFFIXES smpi REQUIRED)
find_library(SIMGRID_LIBRARY simgrid REQUIRED)

add_library(simulated_node OBJECT ${CMAKE_CURRENT_LIST_DIR}/simulated_node.cpp)
target_include_directories(simulated_node SYSTEM PRIVATE ${SMPI_INCLUDE_DIR})

add_library(MPI::MPI_CXX INTERFACE IMPORTED)
target_include_directories(MPI::MPI_CXX INTERFACE ${SMPI_INCLUDE_DIR})
target_compile_definitions(MPI::MPI_CXX INTERFACE SMPI_NO_OVERRIDE_MALLOC)
target_link_libraries(MPI::MPI_CXX INTERFACE ${SIMGRID_LIBRARY} $<TARGET_OBJECTS:simulated_node>)
add_dependencies(MPI::MPI_CXX simulated_node)
target_link_options(MPI::MPI_CXX INTERFACE
  LINKER:-Bsymbolic,--strip-all,--wrap=gethostname,--wrap=_ZNSt6chrono3_V212steady_clock3nowEv)

set(CMAKE_CXX_VISIBILITY_PRESET default)
string(APPEND CMAKE_EXE_LINKER_FLAGS " -shared")
string(APPEND CMAKE_CXX_FLAGS " -fPIC -fno-semantic-interposition -fno-gnu-unique")
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
set(MPI_FOUND TRUE)
