motley_test(order order_test.cpp algorithms_test.cpp)
motley_program_test(bench_test.py)
