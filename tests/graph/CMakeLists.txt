motley_test(graph build_test.cpp)
