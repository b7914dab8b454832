target_sources(motley_core PRIVATE
  balance.cpp board.cpp bound.cpp classes.cpp cliques.cpp codes.cpp core.cpp eviction.cpp exact.cpp
  extraction.cpp gathered_core.cpp greedy.cpp improve.cpp memetic.cpp move_table.cpp partial.cpp
  portfolio.cpp recolor.cpp schedule.cpp search.cpp small_clique.cpp tabu.cpp)
