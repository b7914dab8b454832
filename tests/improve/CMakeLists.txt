motley_test(improve classes_test.cpp search_test.cpp)
motley_program_test(quality_test.py)
