target_sources(motley_core PRIVATE
  border.cpp incidence_degree.cpp order.cpp peeling.cpp saturation_degree.cpp smallest_last.cpp sort.cpp)
