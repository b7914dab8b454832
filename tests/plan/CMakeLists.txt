motley_test(plan plan_test.cpp)
