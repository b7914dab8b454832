target_sources(motley_core PRIVATE census.cpp verify.cpp)
