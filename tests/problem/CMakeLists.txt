motley_test(problem problem_test.cpp)
