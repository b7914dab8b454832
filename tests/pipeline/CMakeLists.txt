motley_test(pipeline plan_test.cpp)
