add_executable(motley_program
  arguments.cpp
  bench_command.cpp
  bench_table.cpp
  color_command.cpp
  convert_command.cpp
  info_command.cpp
  json_report.cpp
  main.cpp
  progress_bar.cpp
  read_arguments.cpp
  session.cpp
  signals.cpp
  summary.cpp
  verify_command.cpp
  wording.cpp)
target_link_libraries(motley_program PRIVATE motley_core CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(motley_program PROPERTIES OUTPUT_NAME motley RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# These two run once, and optimizing their libraries would take longer than compiling the kernels.
set_source_files_properties(arguments.cpp json_report.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_DEFINITIONS MOTLEY_VERSION="${PROJECT_VERSION}")
