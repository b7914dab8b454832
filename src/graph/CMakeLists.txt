target_sources(motley_core PRIVATE
  bipartite.cpp build.cpp collector.cpp deepen.cpp deliver.cpp families.cpp generate.cpp ghost_index.cpp group.cpp
  make_shard.cpp pairs.cpp renumber.cpp transpose.cpp)
