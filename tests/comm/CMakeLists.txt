motley_test(comm comm_test.cpp)
