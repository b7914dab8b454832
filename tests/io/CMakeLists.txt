motley_test(io formats_test.cpp files_test.cpp)
target_compile_definitions(io_test PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
motley_program_test(reading_test.py)
motley_program_test(public_files_test.py)

# Configure with Clang, -DMOTLEY_SANITIZE=ON and -DMOTLEY_FUZZ=ON; docs/formats.md has the command.
option(MOTLEY_FUZZ "Build the libFuzzer target for the readers" OFF)
if(MOTLEY_FUZZ)
  target_compile_options(motley_engine PUBLIC -fsanitize=fuzzer-no-link)
  add_executable(fuzz_readers fuzz_readers.cpp)
  target_include_directories(fuzz_readers PRIVATE ..)
  target_link_libraries(fuzz_readers PRIVATE motley_jobs)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
