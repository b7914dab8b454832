target_sources(motley_core PRIVATE census.cpp lists.cpp verify.cpp)
