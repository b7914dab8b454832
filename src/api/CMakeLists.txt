add_library(motley SHARED c_call.cpp call.cpp csr.cpp in_place.cpp result.cpp)
add_library(motley::motley ALIAS motley)
target_link_libraries(motley PRIVATE motley_core)
target_include_directories(motley INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(motley INTERFACE $<BUILD_INTERFACE:cxx_std_20>)
target_link_options(motley PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--as-needed)
set_target_properties(motley PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

if(MOTLEY_MPI)
  target_sources(motley PRIVATE distributed.cpp ../comm/callers_comm.cpp)
  target_link_libraries(motley INTERFACE $<BUILD_INTERFACE:MPI::MPI_CXX>)
endif()
