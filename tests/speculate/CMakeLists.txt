motley_test(speculate threads_test.cpp ranks_test.cpp nets_test.cpp)
