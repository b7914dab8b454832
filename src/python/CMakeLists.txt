# The Python package, laid out in the build tree as in a wheel. It needs no Python to build.
set(package ${PROJECT_BINARY_DIR}/python)
file(GLOB_RECURSE python_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py py.typed)
foreach(file ${python_files})
  configure_file(${file} ${package}/${file} COPYONLY)
endforeach()

add_library(motley_python MODULE bridge.cpp color_call.cpp read_call.cpp)
target_link_libraries(motley_python PRIVATE motley_calls motley_words motley_jobs)
target_compile_definitions(motley_python PRIVATE $<$<BOOL:${MOTLEY_MPI}>:MOTLEY_MPI>)
target_link_options(motley_python PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--as-needed)
set_target_properties(motley_python PROPERTIES OUTPUT_NAME motley-python LIBRARY_OUTPUT_DIRECTORY ${package}/motley/lib)
