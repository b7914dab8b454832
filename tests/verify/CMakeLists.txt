motley_test(verify trailing_test.cpp verify_test.cpp)
