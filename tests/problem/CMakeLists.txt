motley_test(problem problem_test.cpp paths_test.cpp)
motley_program_test(derivatives_test.py)
