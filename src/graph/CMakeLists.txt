target_sources(motley_core PRIVATE ghost_index.cpp make_shard.cpp)
