motley_test(published algorithms_test.cpp)
