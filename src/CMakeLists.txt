# Everything but the program. The program and the tests link it whole; the installed library
# takes what its API reaches.
add_library(motley_core STATIC)
target_include_directories(motley_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(motley_core PUBLIC OpenMP::OpenMP_CXX fmt::fmt hwy::hwy LibArchive::LibArchive)
if(MOTLEY_MPI)
  target_link_libraries(motley_core PUBLIC MPI::MPI_CXX METIS::METIS)
endif()

foreach(stage base comm graph io partition order color improve verify pipeline api cli)
  add_subdirectory(${stage})
endforeach()

# With CMAKE_UNITY_BUILD, which CI's extra builds use to save time, each folder is one unit.
set_target_properties(motley_core PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources motley_core SOURCES)
list(FILTER sources EXCLUDE REGEX vector_sweeps)
foreach(source ${sources})
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
