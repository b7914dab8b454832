motley_test(order order_test.cpp)
