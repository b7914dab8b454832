target_sources(motley_core PRIVATE ghost_index.cpp make_shard.cpp)
target_sources(motley_core PRIVATE bipartite.cpp build.cpp deliver.cpp families.cpp generate.cpp group.cpp pairs.cpp
  renumber.cpp)
target_sources(motley_core PRIVATE deepen.cpp)
