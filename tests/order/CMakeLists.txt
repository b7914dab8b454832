motley_test(order order_test.cpp algorithms_test.cpp)
