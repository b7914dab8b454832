motley_test(kernel sweep_test.cpp)
