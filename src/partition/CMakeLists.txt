target_sources(motley_core PRIVATE
  assignment.cpp cells.cpp contract.cpp input_order.cpp migrate.cpp partition.cpp smooth.cpp whole.cpp)
if(MOTLEY_MPI)
  target_sources(motley_core PRIVATE metis.cpp)
else()
  target_sources(motley_core PRIVATE no_metis.cpp)
endif()
