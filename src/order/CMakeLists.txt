target_sources(motley_core PRIVATE
 incidence_degree.cpp measures.cpp order.cpp peeling.cpp
  saturation_degree.cpp smallest_last.cpp sort.cpp)
