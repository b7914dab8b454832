motley_test(comm comm_test.cpp)
if(MOTLEY_MPI)
  target_sources(comm_test PRIVATE pieces_test.cpp)
endif()
