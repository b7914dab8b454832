motley_test(graph build_test.cpp columns_test.cpp shares_test.cpp)
