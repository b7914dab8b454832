target_sources(motley_core PRIVATE balance.cpp bound.cpp classes.cpp improve.cpp recolor.cpp small_clique.cpp)
