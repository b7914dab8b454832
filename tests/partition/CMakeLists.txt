motley_test(partition partition_test.cpp)
