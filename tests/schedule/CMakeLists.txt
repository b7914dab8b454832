motley_test(schedule threads_test.cpp many_threads_test.cpp ranks_test.cpp nets_test.cpp problems_test.cpp)
