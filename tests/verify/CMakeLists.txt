motley_test(verify verify_test.cpp following_test.cpp)
