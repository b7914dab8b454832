target_sources(motley_core PRIVATE job.cpp prepare.cpp solve.cpp)
