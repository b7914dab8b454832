target_sources(motley_core PRIVATE colors.cpp)
target_sources(motley_core PRIVATE algorithms.cpp gm.cpp greedy.cpp jp.cpp luby.cpp segments.cpp)
target_sources(motley_core PRIVATE blocks.cpp dealt.cpp deterministic.cpp exchange.cpp locality.cpp
  neighbor_painter.cpp palette.cpp rounds.cpp speculative.cpp sweeper.cpp vector_sweeps.cpp)
target_sources(motley_core PRIVATE net_masks.cpp net_painter.cpp two_steps.cpp)
