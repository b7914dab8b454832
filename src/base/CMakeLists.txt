target_sources(motley_core PRIVATE buffer.cpp error.cpp parallel.cpp)
