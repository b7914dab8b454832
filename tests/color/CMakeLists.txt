motley_test(color kernel_test.cpp rounds_test.cpp two_steps_test.cpp)
