target_sources(motley_core PRIVATE colors.cpp)
