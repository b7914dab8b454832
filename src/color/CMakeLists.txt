target_sources(motley_core PRIVATE colors.cpp)
target_sources(motley_core PRIVATE algorithms.cpp gm.cpp greedy.cpp jp.cpp luby.cpp segments.cpp)
